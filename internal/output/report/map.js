// What one frame may hold and still be drawn at once. Beyond it the map thins
// out, and says so.
const mostStops = 20000, mostLegs = 600, mostBorders = 2500;

// Detail appears when stops have this many square pixels each.
const roomForArrows = 500, roomForNumbers = 1400;

class PlanMap {
  constructor(canvas, scaleBar, notice) {
    Object.assign(this, {canvas, scaleBar, notice, pen: canvas.getContext('2d', {alpha: false})});
    this.layers = {}; // as the page's switches stand
    this.hit = {};
    this.base = plan.base ? new Streets(this, plan.base) : new Tiles(this, plan.tiles);
    this.measure();
    this.fit(plan.frame);
  }

  // measure follows the size of the canvas, keeping about as much in view.
  measure(density = devicePixelRatio) {
    const width = Math.max(1, this.canvas.clientWidth), height = Math.max(1, this.canvas.clientHeight);
    const before = this.width && this.scaleFor(plan.frame);
    Object.assign(this, {width, height, density});
    if (before) this.scale *= this.scaleFor(plan.frame) / before;
    this.canvas.width = Math.round(width * density);
    this.canvas.height = Math.round(height * density);
  }

  scaleFor(box) {
    return 0.92 * Math.min(this.width / (box[2] - box[0] + 1), this.height / (box[3] - box[1] + 1));
  }

  fit(box) {
    this.look((box[0] + box[2]) / 2, (box[1] + box[3]) / 2, this.scaleFor(box));
  }

  // look centres on x, y, at scale pixels to the metre.
  look(x, y, scale = this.scale) {
    Object.assign(this, {x, y, scale: this.limit(scale)});
    this.redraw();
  }

  limit(scale) {
    return Math.min(4, Math.max(scale, this.scaleFor(plan.frame) / 64));
  }

  pan(right, down) {
    this.look(this.x + right / this.scale, this.y + down / this.scale);
  }

  // zoom keeps the given pixel in its place.
  zoom(factor, left = this.width / 2, top = this.height / 2) {
    const [x, y] = this.ground(left, top), scale = this.limit(this.scale * factor), kept = this.scale / scale;
    this.look(x + (this.x - x) * kept, y + (this.y - y) * kept, scale);
  }

  ground(left, top) {
    return [this.x + (left - this.width / 2) / this.scale, this.y + (top - this.height / 2) / this.scale];
  }

  left(x) { return (x - this.x) * this.scale + this.width / 2; }
  top(y) { return (y - this.y) * this.scale + this.height / 2; }
  shows(left, top) { return left > -20 && top > -20 && left < this.width + 20 && top < this.height + 20; }

  // hitAt prefers a customer, where the stops stand far enough apart to aim at.
  hitAt(left, top) {
    const [x, y] = this.ground(left, top);
    const layers = {unserved: this.layers.unserved, stops: this.layers.stops && this.room >= roomForArrows};
    return customerNear(x, y, 7 / this.scale, layers) ?? {district: districtAt(x, y)};
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      this.draw();
    });
  }

  draw() {
    const {pen, layers} = this, {ink, border, outOfReach, highlight} = plan.colours, chosen = this.hit.district;
    const view = [...this.ground(0, 0), ...this.ground(this.width, this.height)];
    const districts = plan.districts.filter(d => meets(d.box, view));
    const stops = districts.reduce((n, d) => n + d.stopCount, 0);
    // The middle district's room for each stop, so that empty land does not count.
    const rooms = districts.filter(d => d.stopCount).map(d => (d.box[2] - d.box[0] + 20) * (d.box[3] - d.box[1] + 20) / 2 / d.stopCount);
    this.room = (Float64Array.from(rooms).sort()[rooms.length >> 1] ?? 0) * this.scale ** 2;
    const dot = Math.max(0.6, Math.min(3, Math.sqrt(this.room) / 11));
    const thinned = plan.thinned ? ['outlines are simplified'] : [];
    this.taken = new Set();

    pen.setTransform(this.density, 0, 0, this.density, 0, 0);
    Object.assign(pen, {globalAlpha: 1, fillStyle: '#fff', lineJoin: 'round', textAlign: 'center', textBaseline: 'middle'});
    pen.fillRect(0, 0, this.width + 1, this.height + 1);
    const overStreets = layers.streets || layers.tiles, fill = overStreets ? plan.opacity.overStreets : plan.opacity.alone;
    if (overStreets) this.base.draw(view);
    if (layers.outOfReach) this.area(plan.outOfReach, outOfReach, 0.35, border);
    if (layers.districts) {
      const crowded = districts.length > mostBorders;
      for (const d of districts) {
        const opacity = chosen && d !== chosen ? fill * 0.47 : fill;
        const width = (d.box[2] - d.box[0]) * this.scale, height = (d.box[3] - d.box[1]) * this.scale;
        if (crowded && width + height < 8) { // too small to have a shape
          Object.assign(pen, {fillStyle: plan.palette[d.colour], globalAlpha: opacity}).fillRect(this.left(d.box[0]), this.top(d.box[1]), width, height);
        } else {
          this.area(d.rings, plan.palette[d.colour], opacity, crowded ? '' : border);
        }
      }
      if (crowded) thinned.push('borders are left out');
    }
    if (layers.changes) this.area(plan.changes, highlight, 0.4, highlight);
    if (layers.legs) {
      const routes = plan.districts.flatMap(d => d.routes), every = Math.ceil(routes.length / mostLegs);
      const opacity = plan.legOpacity * (chosen ? 0.35 : 0.7);
      for (let i = 0; i < routes.length; i += every) this.stroke([routes[i].out, routes[i].home], ink, opacity, 0.6);
      if (every > 1) thinned.push(`1 in ${every} depot legs is drawn`);
    }
    // From afar, full ink would bury the districts.
    const fade = (chosen ? 0.5 : 1) * Math.min(1, 0.3 + Math.sqrt(this.room) / 22);
    if (layers.routes && stops <= mostStops) {
      for (const d of districts) this.routes(d, ink, 0.65 * fade, Math.max(0.5, dot / 2.4), this.room >= roomForArrows);
    } else if (layers.routes) {
      thinned.push('routes are left out');
    }
    if (layers.stops) {
      const every = Math.ceil(stops / mostStops);
      this.dots(districts, dot, 0.85 * fade, every);
      if (every > 1) thinned.push(`1 in ${every} stops is drawn`);
    }
    if (layers.isochrones) this.contours(highlight);
    if (layers.misplaced) this.circles(plan.misplaced, highlight, dot + 2.5);
    if (chosen) this.highlight(chosen, dot);
    if (layers.handovers) this.circles(plan.handovers, '#fff', dot + 1.6, highlight);
    if (layers.unserved) {
      const seen = plan.unserved.filter(at => this.shows(this.left(at[0]), this.top(at[1])));
      const every = Math.ceil(seen.length / mostBorders), r = seen.length > 200 ? 4 : 7;
      for (let i = 0; i < seen.length; i += every) this.marker(seen[i], [-r, 0, 0, -r, r, 0, 0, r], plan.colours.unserved);
      if (every > 1) thinned.push(`1 in ${every} unserved customers is drawn`);
    }
    for (const depot of plan.depots) {
      this.marker(depot.at, [-7, -7, 7, -7, 7, 7, -7, 7], ink);
      if (layers.labels) this.label(depot.name, this.left(depot.at[0]), this.top(depot.at[1]) - 17, 'bold 12px');
      this.label('  ', this.left(depot.at[0]), this.top(depot.at[1]), '12px'); // keeps other labels off the marker
    }
    this.pointers();
    if (layers.labels) this.labels(districts);
    if (layers.labels && layers.streets) this.base.names();
    this.drawScale();
    let notice = thinned.length ? `A large plan: ${thinned.join(', ')}. Zoom in for more.` : '';
    if (layers.tiles && this.base.failed) notice = 'OpenStreetMap’s tiles did not load. They need the network, and may be refused to a page opened from a file.';
    if (this.notice.textContent !== notice) this.notice.textContent = notice;
  }

  // trace adds lines to the path, without the vertices that move less than a pixel.
  trace(lines, closed) {
    const pen = this.pen, least = 1.2 / this.scale;
    pen.beginPath();
    for (const line of lines) {
      let [x, y] = line;
      pen.moveTo(this.left(x), this.top(y));
      for (let i = 2; i < line.length; i += 2) {
        if (Math.abs(line[i] - x) + Math.abs(line[i + 1] - y) < least) continue;
        x = line[i];
        y = line[i + 1];
        pen.lineTo(this.left(x), this.top(y));
      }
      if (closed) pen.closePath();
    }
  }

  area(rings, colour, opacity, outline) {
    this.trace(rings, Boolean(outline));
    Object.assign(this.pen, {fillStyle: colour, globalAlpha: opacity}).fill('evenodd');
    if (outline) Object.assign(this.pen, {strokeStyle: outline, globalAlpha: this.room < 30 ? 0.6 : 1, lineWidth: 0.8}).stroke();
  }

  stroke(lines, colour, opacity, width, closed) {
    this.trace(lines, closed);
    Object.assign(this.pen, {strokeStyle: colour, globalAlpha: opacity, lineWidth: width}).stroke();
  }

  routes(district, colour, opacity, width, arrows) {
    const paths = district.routes.map(r => r.path);
    this.stroke(paths, colour, opacity, width);
    if (arrows) this.arrows(paths, colour, 3 + width);
  }

  // arrows puts one in the middle of a step, about every 80 pixels.
  arrows(lines, colour, size) {
    const pen = this.pen;
    pen.beginPath();
    for (const line of lines) {
      for (let i = 2, run = 60; i < line.length; i += 2) {
        const dx = (line[i] - line[i - 2]) * this.scale, dy = (line[i + 1] - line[i - 1]) * this.scale, length = Math.hypot(dx, dy);
        if ((run += length) < 80 || length < 16 && run < 160 || length === 0) continue;
        run = 0;
        const x = this.left(line[i]) - dx / 2, y = this.top(line[i + 1]) - dy / 2, u = size * dx / length, v = size * dy / length;
        pen.moveTo(x + u, y + v);
        pen.lineTo(x - u - 0.7 * v, y - v + 0.7 * u);
        pen.lineTo(x - u + 0.7 * v, y - v - 0.7 * u);
      }
    }
    Object.assign(pen, {fillStyle: colour}).fill();
  }

  dots(districts, r, opacity, every = 1) {
    const pen = Object.assign(this.pen, {fillStyle: plan.colours.ink, globalAlpha: opacity});
    let i = 0;
    for (const district of districts) {
      for (const {stops} of district.routes) {
        for (; i < stops.length; i += 2 * every) {
          const x = this.left(stops[i]), y = this.top(stops[i + 1]);
          if (!this.shows(x, y)) continue;
          if (r < 1.5) { // too small to tell from a disc, and far quicker
            pen.fillRect(x - r, y - r, 2 * r, 2 * r);
          } else {
            pen.beginPath();
            pen.arc(x, y, r, 0, 2 * Math.PI);
            pen.fill();
          }
        }
        i -= stops.length;
      }
    }
  }

  contours(colour) {
    for (const {name, rings, labels} of plan.isochrones) {
      this.stroke(rings, colour, 0.8, 1.3, true);
      for (const [x, y] of labels) this.label(name, this.left(x), this.top(y), 'bold 11px', colour);
    }
  }

  circles(line, colour, r, fill) {
    const pen = this.pen;
    pen.beginPath();
    for (let i = 0, room = mostStops; i < line.length && room > 0; i += 2) {
      const x = this.left(line[i]), y = this.top(line[i + 1]);
      if (!this.shows(x, y)) continue;
      room--;
      pen.moveTo(x + r, y);
      pen.arc(x, y, r, 0, 2 * Math.PI);
    }
    Object.assign(pen, {strokeStyle: colour, globalAlpha: 1, lineWidth: 1.4}).stroke();
    if (fill) Object.assign(pen, {fillStyle: fill}).fill();
  }

  highlight(district, dot) {
    const {ink} = plan.colours, legs = district.routes.flatMap(r => [r.out, r.home]);
    this.stroke(district.rings, ink, 1, 2.2, true);
    this.pen.setLineDash([6, 5]);
    this.stroke(legs, ink, 0.8, 1.2);
    this.pen.setLineDash([]);
    this.routes(district, ink, 1, Math.max(1, dot / 1.7), this.room >= roomForArrows / 4);
    this.dots([district], Math.max(1.5, dot * 1.15), 1);
  }

  marker(at, corners, colour) {
    const pen = Object.assign(this.pen, {fillStyle: colour, strokeStyle: '#fff', lineWidth: 1.5, globalAlpha: 1});
    pen.beginPath();
    for (let i = 0; i < corners.length; i += 2) pen.lineTo(this.left(at[0]) + corners[i], this.top(at[1]) + corners[i + 1]);
    pen.closePath();
    pen.fill();
    pen.stroke();
  }

  labels(districts) {
    const chosen = this.hit.district;
    for (const {id, label: [x, y], spare} of chosen ? neighbours(chosen) : []) {
      this.label(id, this.left(x), this.top(y), 'bold 12px');
      this.label(`${formats[0].format(spare)} min spare`, this.left(x), this.top(y) + 15, '11px');
    }
    if (chosen && this.room >= roomForArrows / 4) this.numbers(chosen);
    for (const {id, label: [x, y, room]} of districts) {
      const size = room * this.scale > 45 ? 13 : 10.5;
      if (room * this.scale > 0.26 * size * id.length) this.label(id, this.left(x), this.top(y), `bold ${size}px`);
    }
    if (!chosen && this.layers.stops && this.room >= roomForNumbers) districts.forEach(d => this.numbers(d));
  }

  // numbers gives the stops at one spot a range, such as 3–7.
  numbers(district) {
    for (const {stops} of district.routes) {
      for (let i = 0, end; i < stops.length; i = end) {
        for (end = i + 2; stops[end] === stops[i] && stops[end + 1] === stops[i + 1];) end += 2;
        const text = end - i > 2 ? `${i / 2 + 1}–${end / 2}` : `${i / 2 + 1}`;
        this.label(text, this.left(stops[i]) + 4 + 3 * text.length, this.top(stops[i + 1]) - 8, '11px');
      }
    }
  }

  // label writes text unless another label has the place.
  label(text, x, y, font, colour = plan.colours.ink) {
    if (!this.shows(x, y)) return;
    if (this.claim(this.cells(x, y, 3.2 * text.length))) this.write(text, x, y, font, colour);
  }

  // cells returns those of a grid that a line of type covers, half to each side of x.
  cells(x, y, half) {
    const cells = [], side = 6;
    for (let row = Math.floor((y - 4) / side); row * side < y + 4; row++) {
      for (let column = Math.floor((x - half) / side); column * side < x + half; column++) cells.push(row * 4096 + column);
    }
    return cells;
  }

  claim(cells) {
    if (cells.some(cell => this.taken.has(cell))) return false;
    cells.forEach(cell => this.taken.add(cell));
    return true;
  }

  write(text, x, y, font, colour) {
    const pen = Object.assign(this.pen, {font: `${font} system-ui, Arial, sans-serif`, strokeStyle: '#fff', fillStyle: colour, lineWidth: 3});
    Object.assign(pen, {globalAlpha: 0.85}).strokeText(text, x, y);
    Object.assign(pen, {globalAlpha: 1}).fillText(text, x, y);
  }

  // pointers rings the chosen customer, and shows the keyboard's user where Enter aims.
  pointers() {
    const pen = Object.assign(this.pen, {globalAlpha: 1}), {at} = this.hit;
    pen.beginPath();
    if (at) pen.arc(this.left(at[0]), this.top(at[1]), 8, 0, 2 * Math.PI);
    if (this.canvas.matches(':focus-visible')) {
      for (const [dx, dy] of [[9, 0], [0, 9]]) {
        pen.moveTo(this.width / 2 - dx, this.height / 2 - dy);
        pen.lineTo(this.width / 2 + dx, this.height / 2 + dy);
      }
    }
    Object.assign(pen, {strokeStyle: '#fff', lineWidth: 5.5}).stroke();
    Object.assign(pen, {strokeStyle: '#1f5fa8', lineWidth: 2.5}).stroke();
  }

  drawScale() {
    // Mercator's scale changes with the latitude.
    const perPixel = 6371008.8 / plan.radius / Math.cosh((plan.equator - this.y) / plan.radius) / this.scale;
    const most = 150 * perPixel, power = 10 ** Math.floor(Math.log10(most));
    const metres = power * ([5, 2].find(n => n * power <= most) ?? 1);
    this.scaleBar.style.width = `${metres / perPixel}px`;
    this.scaleBar.textContent = metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
  }
}
