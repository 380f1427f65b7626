// What the pointer does on the sheet. A tool may have click(at, event), drag(from, to), drop(to, event, from),
// hover(at), key(event) and cancel(), with places in the picture's units.
const ROLES = { visible: "V", hidden: "H", centre: "C" };
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const keyed = (label, key) => html("button", key ? { "data-key": key } : {}, label, key ? html("kbd", {}, key) : []);
const onEnter = (field, action) => field.addEventListener("keydown", ({ key }) => key === "Enter" && action());
const band = ([left, top, right, bottom], look = "") => svg("rect", { class: `band ${look}`, x: left, y: top, width: right - left, height: bottom - top });

// A short list of choices beside the pointer. Each is [label, key, action], or an element.
const menu = {
  open(event, title, choices) {
    const items = choices.filter(Boolean).map((choice) => (Array.isArray(choice) ? Object.assign(keyed(choice[0], choice[1]), { onclick: choice[2] }) : choice));
    const box = byId("menu");
    box.replaceChildren(html("p", {}, title), ...items);
    box.hidden = false;
    box.style.left = `${Math.min(event.clientX + 18, innerWidth - box.offsetWidth - 8)}px`;
    box.style.top = `${Math.min(event.clientY + 14, innerHeight - box.offsetHeight - 8)}px`;
  },
  close() {
    byId("menu").hidden = true;
    byId("menu").replaceChildren();
  },
};

class Tool {
  constructor(bench) {
    const { page, corrections, scratch } = bench;
    Object.assign(this, { bench, page, corrections, scratch, sheet: page.sheet });
  }

  snap() {
    const { decided } = this.corrections;
    if (this.snapped?.decided !== decided) this.snapped = { decided, snap: new Snap(this.corrections.linesInUse, this.page.shown?.views ?? []) };
    return this.snapped.snap;
  }

  cancel() {
    menu.close();
    this.scratch.replaceChildren();
  }

  // A new picture has come, in other units.
  refresh() {
    this.cancel();
  }
}

class SelectTool extends Tool {
  hint = "Click a line, a text or hatching, or drag a box, and say what it is. Shift adds. A box drawn leftward takes all it touches. The right button pans.";
  selection = [];

  pick(at) {
    return Linework.near(this.corrections.lines, at, this.sheet.reach).slice(0, 1);
  }

  click(at, event) {
    const [line] = this.pick(at);
    const spot = !line && !event.shiftKey && this.corrections.spotAt(at);
    if (spot) return this.askAbout(spot, event);
    const others = this.selection.filter((own) => !line || !this.corrections.isSame(own, line));
    this.select(!event.shiftKey ? [line] : others.length < this.selection.length ? others : [...others, line], event);
  }

  askAbout(spot, event) {
    const place = this.sheet.linework.toSheet(spot.at);
    this.cancel();
    const toggle = () => {
      this.cancel();
      this.corrections.toggleSpot(spot, place);
    };
    const title = spot.text ?? (spot.list === "ignored-texts" ? "Text" : "Hatching");
    menu.open(event, title, [spot.index === undefined ? ["Ignore", "X", toggle] : ["As drawn", "D", toggle]]);
  }

  drag(from, to) {
    menu.close();
    this.draw(band(boxAround([from, to]), to[0] < from[0] ? "crossing" : ""));
  }

  drop(to, event, from) {
    const box = boxAround([from, to]);
    const [left, top, right, bottom] = box;
    const diagonals = [new Shape([left, top], [right, bottom]), new Shape([left, bottom], [right, top])];
    const touches = ({ points }) => points.some((point, i) =>
      holds(box, [...point, ...point]) || (i > 0 && diagonals.some((diagonal) => Snap.crossings(diagonal, new Shape(points[i - 1], point)).length)));
    const taken = this.corrections.lines.filter((line) => holds(box, line.box) || (to[0] < from[0] && overlap(box, line.box) && touches(line)));
    this.select([...(event.shiftKey ? this.selection : []), ...taken], event);
  }

  select(lines, event) {
    this.selection = [...new Map(lines.filter(Boolean).reverse().map((line) => [Corrections.key(line.course), line])).values()];
    this.draw();
    if (!this.selection.length) return menu.close();
    const give = (role) => () => {
      const { selection } = this;
      this.cancel();
      this.corrections.edit((settings) => this.corrections.setRole(settings, selection, role));
    };
    const pens = new Set(this.selection.filter((line) => line.pen).map(SelectTool.penOf));
    const isDecided = this.selection.some((line) => line.given || line.pen?.role);
    menu.open(event, counted(this.selection.length, "line"), [
      ["Ignore", "X", give("ignore")],
      ...Object.entries(ROLES).map(([role, key]) => [capital(role), key, give(role)]),
      isDecided && ["As drawn", "D", give(null)],
      pens.size > 0 && ["Select all alike", "E", () => this.select(this.sheet.lines.filter((line) => pens.has(SelectTool.penOf(line))), event)],
      this.selection.length === 1 && !this.selection[0].isFree && this.sizeField(this.selection[0].shape),
    ]);
  }

  static penOf({ pen, role }) {
    return JSON.stringify([pen.layer, pen.linetype, role]);
  }

  // One true length gives the scale of the whole sheet.
  sizeField(shape) {
    const [name, length] = shape.isCircle ? ["True Ø", 2 * shape.radius] : shape.centre ? ["True R", shape.radius] : ["True length", shape.length];
    const { units, scale } = this.page.data.true_size;
    const now = this.page.millimetres(length);
    const field = html("input", { id: "true-length", inputmode: "decimal", placeholder: short(now), title: "In millimetres. It scales the whole sheet." });
    onEnter(field, () => {
      const wanted = Number(field.value.replace(",", "."));
      if (!(wanted > 0)) return;
      this.cancel();
      this.corrections.edit((settings) => Object.assign(settings, { units, scale: Number(((scale * now) / wanted).toPrecision(8)) }));
    });
    return html("label", {}, name, field);
  }

  draw(...more) {
    this.scratch.replaceChildren(svg("path", { class: "selected", d: this.selection.map((line) => pathThrough(line.points)).join("") }), ...more);
  }

  key({ key }) {
    if (key === "Delete" || key === "Backspace") byId("menu").querySelector("[data-key=X]")?.click();
  }

  cancel() {
    this.selection = [];
    super.cancel();
  }

  // The selection outlasts the result of the decision before it.
  refresh(carry) {
    this.selection = this.selection.map((line) => ({ ...line, ...this.sheet.linework.line(line.course, line.points.map(carry)) }));
    this.draw();
  }
}

class PieceTool extends SelectTool {
  hint = "Click the stretch of a line between two others, or drag along a line, and say what it is.";
  isDrawing = true;

  // The stretch that a drag covers, of the line that it follows best. Round a circle it goes the short way.
  dragged(from, to) {
    const { linework, reach } = this.sheet;
    const near = Linework.near(this.corrections.lines, from, reach).filter((line) => !line.isFree);
    const [line] = near.sort((a, b) => Math.round((a.shape.distanceTo(to) - b.shape.distanceTo(to)) / reach));
    if (!line) return [];
    const { shape } = line;
    const [start, end] = [from, to].map((point) => shape.nearest(this.snap().find(shape.at(shape.nearest(point)), reach).point));
    const stop = shape.isCircle ? end - Math.round(end - start) : end;
    const piece = new Shape(shape.at(start), shape.at(stop), shape.centre && shape.at((start + stop) / 2));
    return distance(piece.from, piece.to) > Snap.ON ? [linework.line(linework.courseOf(piece))] : [];
  }

  drag(from, to) {
    menu.close();
    this.sheet.point(this.dragged(from, to));
  }

  drop(to, event, from) {
    this.sheet.point([]);
    this.select([...(event.shiftKey ? this.selection : []), ...this.dragged(from, to)], event);
  }

  pick(at) {
    const { linework } = this.sheet;
    return super.pick(at).map((line) => {
      const piece = this.snap().piece(line, at);
      return piece ? { ...linework.line(linework.courseOf(piece)), given: line.given } : line;
    });
  }

  hover(at) {
    this.sheet.point(this.pick(at));
  }
}

class DrawTool extends Tool {
  static KINDS = {
    line: { hint: "Click both ends.", clicks: 2, shape: ([a, b]) => new Shape(a, b) },
    circle: {
      hint: "Click the centre, then a point on it.",
      clicks: 2,
      shape: ([[x, y], rim]) => ((radius) => new Shape([x + radius, y], [x + radius, y], [x - radius, y]))(distance([x, y], rim)),
    },
    arc: { hint: "Click both ends, then a point on it.", clicks: 3, shape: ([a, b, via]) => new Shape(a, b, via) },
  };
  isDrawing = true;
  points = [];
  typed = "";

  constructor(bench, kind) {
    super(bench);
    this.kind = DrawTool.KINDS[kind];
    this.size = { line: "length", circle: "diameter" }[kind];
  }

  get hint() {
    if (this.typed) return `${capital(this.size)} ${this.typed} mm. Enter draws it.`;
    const typing = this.size && this.points.length ? ` Or type the ${this.size} in mm.` : "";
    return `${this.kind.hint} Points snap to lines and to corners in any view; Alt turns that off.${typing}`;
  }

  find(at, event) {
    return event.altKey ? { point: at, sources: [] } : this.snap().find(at, this.sheet.reach, this.points.at(-1));
  }

  hover(at, event) {
    const { point, sources, isFixed } = this.find(at, event);
    const shape = this.points.length ? this.kind.shape([...this.points, point]) : null;
    this.latest = point;
    this.scratch.replaceChildren(
      ...sources.map((source) => svg("path", { class: "guide", d: pathThrough([source, point]) })),
      svg("path", { class: `${this.bench.pen} draft`, d: shape ? pathThrough(shape.points) : "" }),
      svg("path", { class: `snap ${isFixed ? "" : "loose"}`, d: `M${point}h${this.sheet.pixel / 100}` }));
    byId("line-probe").textContent = shape?.length ? this.page.describeLine({ shape, pen: { role: this.bench.pen, layer: "" } }).split(" · ")[0] : "";
  }

  click(at, event) {
    this.add(this.find(at, event).point);
  }

  add(point) {
    if (this.points.some((own) => distance(own, point) < Snap.ON)) return;
    this.points.push(point);
    if (this.points.length === this.kind.clicks) {
      const course = this.sheet.linework.courseOf(this.kind.shape(this.points));
      this.cancel();
      this.corrections.edit((settings) => Corrections.add(settings, course, this.bench.pen));
    }
    this.bench.showHint();
  }

  key({ key }) {
    if (!this.size || !this.points.length) return;
    const [[start], length] = [this.points, Number(this.typed) / this.page.millimetres(this.size === "diameter" ? 2 : 1)];
    const toward = distance(start, this.latest ?? start) > Snap.ON ? this.latest : [start[0] + 1, start[1]];
    if (key === "Enter" && length > 0) this.add(between(start, toward, length / distance(start, toward)));
    else if (key === "Backspace") this.typed = this.typed.slice(0, -1);
    else if (/^[\d.,]$/.test(key)) this.typed += key.replace(",", ".");
    this.bench.showHint();
  }

  cancel() {
    Object.assign(this, { points: [], typed: "" });
    super.cancel();
  }

  refresh(carry) {
    this.points = this.points.map(carry);
    this.scratch.replaceChildren();
  }
}

class ViewTool extends Tool {
  isDrawing = true;

  get hint() {
    return this.corrections.draftViews
      ? "Not saved yet: one of the views must be named the front view."
      : "Drag a box round a view, or click one, and name it. All that lies outside the named views is then set aside.";
  }

  click(at, event) {
    const boxes = [...this.corrections.givenViews.map((view) => this.corrections.boxOf(view)), ...this.sheet.picture.views.map((view) => view.bounds)];
    const box = boxes.find((own) => holds(own, [...at, ...at]));
    if (box) this.ask(box, event, true);
    else this.cancel();
  }

  drag(from, to) {
    menu.close();
    this.scratch.replaceChildren(band(boxAround([from, to])));
  }

  drop(to, event, from) {
    this.ask(boxAround([from, to]), event, false);
  }

  ask(box, event, isRenamed) {
    this.box = box;
    this.scratch.replaceChildren(band(box));
    const name = (given) => () => {
      const { box } = this;
      this.cancel();
      this.corrections.nameView(box, given, isRenamed);
      this.bench.update();
    };
    const names = Corrections.VIEW_NAMES.map((own, i) => [capital(own), String(i + 1), name(own)]);
    menu.open(event, "Seen from", [...names, ["Not a view", "X", name(null)]]);
  }

  cancel() {
    this.box = null;
    super.cancel();
  }

  refresh(carry) {
    this.box &&= [this.box.slice(0, 2), this.box.slice(2)].flatMap(carry);
    this.scratch.replaceChildren(...(this.box ? [band(this.box)] : []));
  }
}
