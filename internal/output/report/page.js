const byId = id => document.getElementById(id);

const map = new PlanMap(byId('map'), byId('scale'), byId('thinned'));
const districtTable = new Table(byId('districts'), plan.districtTable, row => visit({district: plan.districts[row]}));
const unservedTable = new Table(byId('unserved'), plan.unservedTable, row => visit(unservedHit(row)));

// time gives the clock where the start is known, and otherwise minutes.
function time(seconds) {
  if (plan.start === undefined) return `${formats[1].format(seconds / 60)} min`;
  const minutes = Math.round((plan.start + seconds) / 60) % (24 * 60);
  return [Math.floor(minutes / 60), minutes % 60].map(n => String(n).padStart(2, '0')).join(':');
}

function describe(hit) {
  const from = hit.route?.handedFrom?.[hit.index];
  if (from) return `stop ${hit.index + 1} of district ${hit.district.id}, handed over from ${from}`;
  if (hit.route) return `stop ${hit.index + 1} in district ${hit.district.id}`;
  return hit.district ? 'district' : 'unserved';
}

// select shows a hit beside the map, and marks it there and in the tables.
function select(hit) {
  const {district} = hit;
  map.hit = hit;
  map.redraw();
  districtTable.mark(plan.districts.indexOf(district));
  unservedTable.mark(hit.unserved);
  byId('matches').replaceChildren();
  let said = '';
  if (hit.route) {
    said = `Customer ${hit.id} is ${describe(hit)}, arriving at ${time(hit.route.arrivals[hit.index])}.`;
  } else if (hit.unserved !== undefined) {
    const [, reason, detail] = plan.unservedTable.rows[hit.unserved];
    said = `Customer ${hit.id} is unserved (${reason}): ${detail}`;
  }
  byId('said').textContent = said;
  // The list stays while its district does, so that the keyboard keeps its place.
  if (district !== select.listed) byId('details').replaceChildren(...(district ? details(district) : []));
  select.listed = district;
  byId('details').querySelector('[aria-current]')?.removeAttribute('aria-current');
  hit.route?.rows[hit.index]?.setAttribute('aria-current', 'true');
}

// visit selects a hit and brings it into view.
function visit(hit) {
  select(hit);
  if (hit.district?.rings.length) map.fit(hit.district.box);
  else if (hit.at) map.look(...hit.at);
  byId('explorer').scrollIntoView({block: 'nearest'});
}

function details(district) {
  const key = element('i', {className: 'key'});
  key.style.background = plan.palette[district.colour];
  const figures = districtTable.columns.slice(1).map(c =>
    element('div', {}, element('dt', {}, c.title), element('dd', {}, c.format(district.row[c.index]))));
  const parts = [element('h2', {}, key, `District ${district.id}`), element('dl', {}, ...figures), ...spareTime(district)];
  let room = Table.mostPrinted;
  for (const route of district.routes) {
    const [depart, finish, back] = route.times.map(time);
    route.rows = route.ids.slice(0, room).map((id, i) => element('tr', {},
      element('td', {className: 'number'}, i + 1),
      element('td', {}, link(id, () => visit(stopHit(district, route, i))),
        route.handedFrom?.[i] ? element('span', {className: 'handed'}, `from ${route.handedFrom[i]}`) : ''),
      element('td', {className: 'number'}, time(route.arrivals[i]))));
    room -= route.rows.length;
    const headings = [['Stop', 'number'], ['Customer', ''], ['Arrival', 'number']].map(([text, className]) => element('th', {scope: 'col', className}, text));
    parts.push(
      element('h3', {}, `Route ${route.id}`),
      element('p', {}, `${formats[1].format(route.km)} km. Leaves at ${depart}, finishes at ${finish}, back at ${back}.`),
      element('table', {}, element('thead', {}, element('tr', {}, ...headings)), element('tbody', {}, ...route.rows)));
    if (route.rows.length < route.ids.length) parts.push(element('p', {}, 'The other stops are in stops.csv.'));
  }
  return parts;
}

// spareTime compares a district with its neighbours, to show which could take some of its work.
function spareTime(district) {
  const all = [district, ...neighbours(district)], most = Math.max(1, ...all.map(d => d.spare));
  const rows = all.map(d => {
    const bar = element('i');
    bar.style.width = `${100 * Math.max(0, d.spare) / most}%`;
    return element('tr', {className: d === district ? 'own' : ''},
      element('td', {}, d === district ? d.id : link(d.id, () => visit({district: d}))),
      element('td', {className: d.spare < 0 ? 'number negative' : 'number'}, `${formats[1].format(d.spare)}\u00a0min`),
      element('td', {}, bar));
  });
  return [element('h3', {}, 'Spare time, and its neighbours’'), element('table', {id: 'spare'}, element('tbody', {}, ...rows))];
}

function offer() {
  const query = byId('query').value, hits = search(query, 8);
  byId('matches').replaceChildren(...hits.map(hit => element('li', {}, link(hit.id, () => {
    visit(hit);
    byId('query').focus();
  }), ` ${describe(hit)}`)));
  byId('said').textContent = query.trim() && !hits.length ? 'No customer or district has that id.' : '';
  return hits;
}

steer(map, select);
byId('query').addEventListener('input', offer);
byId('search').addEventListener('submit', event => {
  event.preventDefault();
  const [best] = offer();
  if (best) visit(best);
});
for (const box of byId('switches').querySelectorAll('input')) {
  const follow = () => {
    map.layers[box.name] = box.checked;
    byId('credit').hidden = !map.layers.streets && !map.layers.tiles;
    map.redraw();
  };
  follow(); // a reload may have kept it
  box.addEventListener('change', follow);
}

// Paper gets a sharper map and longer tables.
const paper = matchMedia('print');
function resize() {
  map.measure(paper.matches ? 3 : devicePixelRatio);
  map.draw();
}
new ResizeObserver(resize).observe(byId('viewport'));
paper.addEventListener('change', resize);
addEventListener('beforeprint', () => [districtTable, unservedTable].forEach(table => table.show(Table.mostPrinted)));
addEventListener('afterprint', () => [districtTable, unservedTable].forEach(table => table.show()));
