// Text reaches the page only as text nodes, never as markup.
const byId = (id) => document.getElementById(id);

function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  for (const child of children.flat()) made.append(child);
  return made;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS(byId("sheet").namespaceURI, tag), attributes, children);

// Calls drag(dx, dy, event) while the pointer is held, and zoom(factor, event) for the wheel.
function onGestures(target, drag, zoom) {
  target.addEventListener("pointerdown", (start) => {
    let last = start;
    const held = new AbortController();
    const move = (event) => {
      drag(event.clientX - last.clientX, event.clientY - last.clientY, event);
      last = event;
    };
    addEventListener("pointermove", move, { signal: held.signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => held.abort(), { signal: held.signal });
  });
  target.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / 500), event);
  }, { passive: false });
}
