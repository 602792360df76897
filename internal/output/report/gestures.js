// steer lets mouse, fingers and keys move the map. It calls pick with a hit.
function steer(map, pick) {
  const {canvas} = map, down = new Map();
  let travelled = 0;
  const place = event => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  // grip returns the middle of the pointers that are down, and their span.
  const grip = () => {
    const [a, b = a] = down.values();
    return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, Math.hypot(a[0] - b[0], a[1] - b[1])];
  };

  canvas.addEventListener('pointerdown', event => {
    if (event.button !== 0) return;
    travelled = down.size ? Infinity : 0;
    down.set(event.pointerId, place(event));
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener('pointermove', event => {
    if (!down.has(event.pointerId)) return;
    const before = grip();
    down.set(event.pointerId, place(event));
    const [x, y, span] = grip();
    travelled += Math.hypot(x - before[0], y - before[1]);
    map.pan(before[0] - x, before[1] - y);
    if (span && before[2]) map.zoom(span / before[2], x, y);
  });
  canvas.addEventListener('pointerup', event => {
    const tremor = 6; // pixels that a hand moves in a click
    if (down.delete(event.pointerId) && travelled < tremor) pick(map.hitAt(...place(event)));
  });
  canvas.addEventListener('pointercancel', event => down.delete(event.pointerId));
  canvas.addEventListener('dblclick', event => map.zoom(2, ...place(event)));
  canvas.addEventListener('wheel', event => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    map.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), ...place(event)); // ctrlKey is a pinch on a touchpad
  }, {passive: false});

  const closer = () => map.zoom(1.6), further = () => map.zoom(1 / 1.6), all = () => map.fit(plan.frame);
  const keys = new Map(Object.entries({
    ArrowLeft: () => map.pan(-40, 0), ArrowRight: () => map.pan(40, 0),
    ArrowUp: () => map.pan(0, -40), ArrowDown: () => map.pan(0, 40),
    '+': closer, '=': closer, '-': further, 0: all,
    Enter: () => pick(map.hitAt(map.width / 2, map.height / 2)), Escape: () => pick({}),
  }));
  canvas.addEventListener('keydown', event => {
    if (!keys.has(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys.get(event.key)();
  });
  for (const type of ['focus', 'blur']) canvas.addEventListener(type, () => map.redraw());
  for (const [id, action] of [['zoom-in', closer], ['zoom-out', further], ['zoom-all', all]]) {
    document.getElementById(id).addEventListener('click', action);
  }
}
