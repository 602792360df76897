// The plan, as data.go wrote it. Positions are metres right of and below the
// first depot, and a line is a flat list of them: x, y, x, y and so on.
const plan = JSON.parse(document.getElementById('data').textContent);

// unpack turns steps into positions, in place.
function unpack(line) {
  for (let i = 2; i < line.length; i++) line[i] += line[i - 2];
  return line;
}

// boxOf returns [left, top, right, bottom].
function boxOf(lines) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const line of lines) {
    for (let i = 0; i < line.length; i++) {
      box[i % 2] = Math.min(box[i % 2], line[i]);
      box[i % 2 + 2] = Math.max(box[i % 2 + 2], line[i]);
    }
  }
  return box;
}

function meets(a, b) {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

for (const line of [plan.outOfReach, plan.changes, [plan.misplaced], ...plan.isochrones.map(c => c.rings)].flat()) unpack(line);
// A contour's name goes where the next one does not run too, as all do along the coast.
plan.isochrones.forEach((contour, k) => {
  const corners = rings => rings.flatMap(ring => ring.flatMap((x, i) => i % 2 ? [] : [[x, ring[i + 1]]]));
  const next = plan.isochrones[k + 1], shared = new Set(corners(next?.rings ?? []).map(String));
  const own = next ? corners(contour.rings).filter(at => !shared.has(String(at))) : [];
  contour.labels = [1, 3, 5].map(sixth => own[Math.floor(own.length * sixth / 6)]).filter(Boolean);
});
plan.handovers = [];
plan.districts.forEach((district, i) => {
  district.row = plan.districtTable.rows[i];
  district.id = district.row[0];
  const figure = name => district.row[plan.districtTable.fields.findIndex(field => field.name === name)];
  district.spare = figure('slack_min') ?? plan.deadline / 60 - figure('mean_finish_min');
  district.rings.forEach(unpack);
  district.stopCount = 0;
  for (const route of district.routes) {
    [route.stops, route.out, route.home].forEach(unpack);
    route.path = route.path ? unpack(route.path) : route.stops;
    district.stopCount += route.ids.length;
    route.handedFrom?.forEach((from, k) => from && plan.handovers.push(route.stops[2 * k], route.stops[2 * k + 1]));
  }
  district.box = boxOf([...district.rings, ...district.routes.flatMap(r => [r.stops, r.path])]);
});

function districtAt(x, y, among = plan.districts) {
  return among.find(district => {
    if (!meets(district.box, [x, y, x, y])) return false;
    let inside = false;
    for (const r of district.rings) {
      for (let i = 0, j = r.length - 2; i < r.length; j = i, i += 2) {
        const straddles = (r[i + 1] > y) !== (r[j + 1] > y);
        if (straddles && x < r[i] + (y - r[i + 1]) * (r[j] - r[i]) / (r[j + 1] - r[i + 1])) inside = !inside;
      }
    }
    return inside;
  });
}

// neighbours returns the districts across a district's border, from the most spare
// time down. It probes beside the border, since given districts seldom share their
// vertices. Those that meet at a corner only are no neighbours.
function neighbours(district) {
  if (district.neighbours) return district.neighbours;
  const [left, top, right, bottom] = district.box, size = right - left + bottom - top;
  // The reach crosses a sliver, and what rounding or simplifying has done to the border.
  const reach = Math.max(3, size / (plan.thinned ? 150 : 1000)), step = Math.max(2 * reach, size / 200);
  const near = plan.districts.filter(d => d !== district && meets(d.box, [left - reach, top - reach, right + reach, bottom + reach]));
  const found = new Set();
  for (const r of district.rings) {
    let along = step / 2;
    for (let i = 0, j = r.length - 2; i < r.length; j = i, i += 2) {
      const dx = r[i] - r[j], dy = r[i + 1] - r[j + 1], length = Math.hypot(dx, dy);
      for (; along < length; along += step) {
        for (const side of [-reach, reach]) {
          found.add(districtAt(r[j] + (along * dx - side * dy) / length, r[j + 1] + (along * dy + side * dx) / length, near));
        }
      }
      along -= length;
    }
  }
  district.neighbours = near.filter(d => found.has(d)).sort((a, b) => b.spare - a.spare);
  return district.neighbours;
}

// A hit is a {district}, a stop {district, route, index} or an {unserved} row
// number. Each has its id, and a customer with a position has it in at.
function stopHit(district, route, index) {
  return {id: route.ids[index], district, route, index, at: route.stops.slice(2 * index, 2 * index + 2)};
}

function unservedHit(row) {
  const at = plan.unserved[row];
  return {id: plan.unservedTable.rows[row][0], unserved: row, at: at.length ? at : undefined};
}

// customerNear returns the nearest within reach metres, from the layers given.
function customerNear(x, y, reach, layers) {
  let hit;
  const consider = (line, i, make) => {
    const distance = Math.hypot(line[2 * i] - x, line[2 * i + 1] - y);
    if (distance < reach) [reach, hit] = [distance, make()];
  };
  if (layers.unserved) plan.unserved.forEach((at, row) => consider(at, 0, () => unservedHit(row)));
  if (!layers.stops) return hit;
  for (const district of plan.districts.filter(d => meets(d.box, [x - reach, y - reach, x + reach, y + reach]))) {
    for (const route of district.routes) route.ids.forEach((_, i) => consider(route.stops, i, () => stopHit(district, route, i)));
  }
  return hit;
}

// search returns up to limit hits: the id as typed, then in another case, then
// ids that start with it, then those that hold it.
function search(query, limit) {
  const ranks = [[], [], [], []], lower = query.trim().toLowerCase();
  const consider = (id, make) => {
    const at = id.toLowerCase().indexOf(lower);
    if (at < 0) return;
    const rank = ranks[id === query ? 0 : at > 0 ? 3 : id.length === lower.length ? 1 : 2];
    if (rank.length < limit) rank.push(make());
  };
  if (!lower) return [];
  for (const district of plan.districts) consider(district.id, () => ({id: district.id, district}));
  for (const district of plan.districts) {
    for (const route of district.routes) route.ids.forEach((id, i) => consider(id, () => stopHit(district, route, i)));
  }
  plan.unservedTable.rows.forEach((row, i) => consider(row[0], () => unservedHit(i)));
  return ranks.flat().slice(0, limit);
}
