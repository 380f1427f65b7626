// The sheet, with pan and zoom. A box is [left, top, right, bottom].
class SheetView {
  static ROLE_NAMES = { aside: "set aside", unplaced: "not placed", hatching: "hatching", centre: "centre", hidden: "hidden", visible: "visible" };

  constructor(root, legend, picture) {
    Object.assign(this, { root, picture });
    const views = svg("g", { class: "views" }, picture.views.flatMap(({ name, bounds: [left, top, right, bottom] }) => [
      svg("rect", { x: left, y: top, width: right - left, height: bottom - top }),
      svg("text", { x: left, y: top, dy: "-0.45em" }, name),
    ]));
    this.addLayer(legend, views, "views found", svg("g", { class: "views" }, svg("rect", { x: 1, y: 1, width: 24, height: 10 })));
    for (const [role, name] of Object.entries(SheetView.ROLE_NAMES)) {
      const parts = [["area", picture.areas[role]], ["lines", picture.paths[role]]]
        .filter(([, d]) => d).map(([kind, d]) => svg("path", { class: kind, d }));
      const texts = role !== "aside" ? [] : picture.texts.map(({ text, at: [x, y], height, degrees }) =>
        svg("text", { "font-size": 100, y: 36, transform: `translate(${x} ${y}) rotate(${-degrees}) scale(${height / 75})` }, text));
      this.addLayer(legend, svg("g", { class: role }, parts, texts), name, svg("path", { class: role, d: "M1 6H25" }));
    }
    root.append(views); // The names of the views lie over the lines.
    this.marks = root.appendChild(svg("g", {}));
    this.show(picture.focus);
    onGestures(root, (dx, dy) => this.pan(dx, dy), (factor, event) => this.zoom(factor, event));
    new ResizeObserver(() => this.show(this.box)).observe(root);
  }

  addLayer(legend, layer, name, sample) {
    if (!layer.childElementCount) return;
    this.root.append(layer);
    const box = html("input", { type: "checkbox", checked: "" });
    box.onchange = () => layer.toggleAttribute("hidden", !box.checked);
    legend.prepend(html("label", {}, box, svg("svg", {}, sample), name));
  }

  // Fits the box into the pane. Labels keep their size on the screen through --pixel.
  show(box) {
    const [left, top, right, bottom] = (this.box = box);
    const { width, height } = this.root.getBoundingClientRect();
    this.pixel = Math.max((right - left) / Math.max(width, 1), (bottom - top) / Math.max(height, 1));
    this.root.setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
    this.root.style.setProperty("--pixel", this.pixel);
  }

  pan(dx, dy) {
    this.show(this.box.map((side, i) => side - (i % 2 ? dy : dx) * this.pixel));
  }

  zoom(factor, event) {
    const fixed = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.root.getScreenCTM().inverse());
    this.show(this.box.map((side, i) => (i % 2 ? fixed.y : fixed.x) * (1 - 1 / factor) + side / factor));
  }

  // Centres a finding, with enough of the sheet around it to tell where it is.
  goTo([left, top, right, bottom]) {
    const whole = this.picture.focus;
    const reach = Math.max(right - left, bottom - top, (whole[2] - whole[0]) / 8, (whole[3] - whole[1]) / 8);
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    this.show([x - reach, y - reach, x + reach, y + reach]);
  }

  clearMarks() {
    this.marks.replaceChildren();
  }

  // Earlier findings matter more, so they lie on top.
  mark(finding, number) {
    const { path, anchor: [x, y] } = finding.place;
    const mark = svg("g", { class: `mark ${finding.severity} ${finding.kind}` },
      svg("title", {}, finding.message),
      svg("path", { class: "halo", d: path }),
      svg("path", { class: finding.hidden ? "dashed" : "", d: path }),
      svg("g", { style: `transform: translate(calc(${x}px + 15px * var(--pixel)), calc(${y}px - 15px * var(--pixel)))` },
        svg("circle", {}), svg("text", {}, String(number))));
    this.marks.prepend(mark);
    return mark;
  }
}
