// What lies under the districts: the extract's streets if the plan has them, or
// else OpenStreetMap's tiles once the reader asks for them.

// Streets draws the base map that is in the page.
class Streets {
  constructor(map, base) {
    Object.assign(this, {map, base});
    base.water = base.water.map(rings => ({rings: rings.map(unpack), box: boxOf(rings)}));
    for (const layer of base.layers) layer.lines = layer.lines.map(line => ({line: unpack(line), box: boxOf([line])}));
  }

  draw(view) {
    const {map, base} = this;
    for (const {rings, box} of base.water) {
      if (meets(box, view)) map.area(rings, base.waterColour, 1);
    }
    map.pen.lineJoin = 'bevel'; // far quicker than round, and alike at these widths
    for (const layer of base.layers.filter(l => map.scale >= l.minScale)) {
      const lines = layer.lines.filter(l => meets(l.box, view)).map(l => l.line);
      const width = Math.max(layer.pixels, layer.metres * map.scale);
      // A browser's time for one path grows faster than its length.
      const batch = 40;
      for (let i = 0; i < lines.length; i += batch) map.stroke(lines.slice(i, i + batch), layer.colour, 1, width);
    }
    map.pen.lineJoin = 'round';
  }

  // names writes along the streets, wherever the plan's own labels have left room.
  names() {
    const {map, base} = this, {pen} = map, written = [], repeatAfter = 300;
    for (const [text, east, south, angle, half, minScale, maxScale] of base.names) {
      const x = map.left(east), y = map.top(south);
      if (map.scale < minScale || map.scale > maxScale || !map.shows(x, y)) continue;
      if (written.some(w => w.text === text && Math.hypot(w.x - x, w.y - y) < repeatAfter)) continue;
      const cells = [];
      for (let along = -half; along <= half; along += 5) {
        cells.push(...map.cells(x + along * Math.cos(angle), y + along * Math.sin(angle), 4));
      }
      if (!map.claim(cells)) continue;
      written.push({text, x, y});
      pen.save();
      pen.translate(x, y);
      pen.rotate(angle);
      map.write(text, 0, 0, '11px', base.ink);
      pen.restore();
    }
  }
}

// Tiles draws OpenStreetMap's tiles. It asks only for those in view, and only when
// the map has come to rest, as their usage policy wants.
class Tiles {
  static side = 256;
  static deepest = 19;
  static restMilliseconds = 200;
  static mostKept = 500;

  constructor(map, address) {
    Object.assign(this, {map, address, images: new Map(), failed: false});
  }

  draw(view) {
    const {map} = this, world = 2 * Math.PI * plan.radius;
    const zoom = Math.max(0, Math.min(Tiles.deepest, Math.round(Math.log2(world * map.scale / Tiles.side))));
    const count = 2 ** zoom, size = world / count;
    const west = -world * (plan.meridian + 180) / 360, north = plan.equator - world / 2;
    const wanted = [];
    map.pen.globalAlpha = 0.8; // so that the plan's colours lead
    for (let row = Math.max(0, Math.floor((view[1] - north) / size)); row < count && north + row * size < view[3]; row++) {
      for (let column = Math.floor((view[0] - west) / size); west + column * size < view[2]; column++) {
        const tile = [zoom, (column % count + count) % count, row];
        const [left, right] = [column, column + 1].map(c => Math.round(map.left(west + c * size)));
        const [top, bottom] = [row, row + 1].map(r => Math.round(map.top(north + r * size)));
        this.paint(tile, [left, top, right - left, bottom - top]);
        wanted.push(tile.join('/'));
      }
    }
    clearTimeout(this.timer);
    this.timer = setTimeout(() => map.layers.tiles && wanted.forEach(key => this.load(key)), Tiles.restMilliseconds);
  }

  // paint draws a tile or, until that has come, its part of a coarser one.
  paint([zoom, column, row], place) {
    for (let up = 0; up <= Math.min(zoom, 4); up++) {
      const image = this.images.get([zoom - up, column >> up, row >> up].join('/')), parts = 2 ** up;
      if (!image?.complete || !image.naturalWidth) continue;
      const side = image.naturalWidth / parts;
      this.map.pen.drawImage(image, column % parts * side, row % parts * side, side, side, ...place);
      return;
    }
  }

  load(key) {
    if (this.images.has(key)) return;
    if (this.images.size >= Tiles.mostKept) this.images.delete(this.images.keys().next().value);
    const image = Object.assign(new Image(), {referrerPolicy: 'origin'});
    image.onload = image.onerror = event => {
      this.failed = event.type === 'error';
      this.map.redraw();
    };
    image.src = `${this.address}/${key}.png`;
    this.images.set(key, image);
  }
}
