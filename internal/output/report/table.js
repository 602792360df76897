// element is the one way in which content enters the page: a string is always text.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children) made.append(child);
  return made;
}

function link(text, onclick) {
  return element('button', {type: 'button', className: 'link', onclick}, text);
}

const formats = [0, 1, 2, 3].map(n => new Intl.NumberFormat('en-GB', {minimumFractionDigits: n, maximumFractionDigits: n}));

// formatter returns how to write a column: all of it with the decimals that a
// middling value needs.
function formatter({fields, rows}, column) {
  if (!fields[column].number) return text => text;
  if (fields[column].share) return share => `${formats[1].format(100 * share)}%`;
  const values = Float64Array.from(rows, row => Math.abs(row[column])).sort(), middle = values[values.length >> 1];
  const decimals = values.every(Number.isInteger) ? 0 : middle >= 10 || fields[column].name.endsWith('_min') ? 1 : middle >= 0.1 ? 2 : 3;
  return formats[decimals].format;
}

// Table shows rows a page at a time, sorted by a click on a heading. The first
// cell of a row is a link, which calls pick with the row's number.
class Table {
  static page = 500;
  static mostPrinted = 3000;

  constructor(host, data, pick) {
    Object.assign(this, {rows: data.rows, pick, order: data.rows.map((_, i) => i), limit: Table.page});
    this.columns = data.fields
      .map((field, index) => ({...field, index, title: field.alias || field.name, format: formatter(data, index)}))
      .filter(column => !column.hidden);
    for (const column of this.columns) {
      column.heading = element('th', {scope: 'col', className: column.number ? 'number' : ''}, link(column.title, () => this.sort(column)));
    }
    this.body = element('tbody');
    this.rest = element('p');
    const head = element('thead', {}, element('tr', {}, ...this.columns.map(c => c.heading)));
    host?.append(element('div', {className: 'scroller'}, element('table', {}, head, this.body)), this.rest);
    this.show();
  }

  sort(column) {
    const sign = column.heading.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const {heading} of this.columns) heading.removeAttribute('aria-sort');
    column.heading.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    const compare = column.number ? (a, b) => a - b : new Intl.Collator('en-GB', {numeric: true}).compare;
    this.order.sort((a, b) => sign * compare(this.rows[a][column.index], this.rows[b][column.index]) || a - b);
    this.show();
  }

  show(limit = this.limit) {
    this.shown = new Map(this.order.slice(0, limit).map(i => [i, element('tr', {}, ...this.columns.map(c => this.cell(i, c)))]));
    this.body.replaceChildren(...this.shown.values());
    this.mark(this.current);
    this.rest.hidden = limit >= this.rows.length;
    const more = element('button', {className: 'screen', onclick: () => this.more()}, 'Show more');
    this.rest.replaceChildren(`The first ${formats[0].format(limit)} of ${formats[0].format(this.rows.length)} rows. `, more);
  }

  more() {
    const next = this.order[this.limit];
    this.show(this.limit += Table.page);
    this.shown.get(next).querySelector('button').focus();
  }

  cell(row, column) {
    const value = this.rows[row][column.index];
    if (column.index === 0) return element('th', {scope: 'row'}, link(value, () => this.pick(row)));
    return element('td', {className: !column.number ? '' : value < 0 ? 'number negative' : 'number'}, column.format(value));
  }

  mark(row) {
    this.shown.get(this.current)?.removeAttribute('aria-current');
    this.shown.get(this.current = row)?.setAttribute('aria-current', 'true');
  }
}
