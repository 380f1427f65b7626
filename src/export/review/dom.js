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

const short = (value) => (value + 0).toLocaleString("en", { maximumFractionDigits: 3 }).replace(/^-0$/, "0");
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

// A press that moves fewer pixels than this is a click.
const CLICK_PIXELS = 4;

// Calls drag(dx, dy, event, start) while the pointer is held, release(event, start, isClick) when it is let go,
// and zoom(factor, event) for the wheel.
function onGestures(target, { drag, release, zoom }) {
  target.addEventListener("pointerdown", (start) => {
    let [last, isClick] = [start, true];
    const held = new AbortController();
    const on = (name, handler) => addEventListener(name, handler, { signal: held.signal });
    on("pointermove", (event) => {
      isClick &&= Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < CLICK_PIXELS;
      if (isClick) return;
      drag(event.clientX - last.clientX, event.clientY - last.clientY, event, start);
      last = event;
    });
    on("pointerup", (event) => {
      held.abort();
      release?.(event, start, isClick);
    });
    on("pointercancel", () => held.abort());
  });
  target.addEventListener("contextmenu", (event) => event.preventDefault());
  target.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    zoom(Math.exp(-pixels / 500), event);
  }, { passive: false });
}
