// The sheet, with pan and zoom.
class SheetView {
  static ROLE_NAMES = { aside: "set aside", unplaced: "not placed", hatching: "hatching", centre: "centre", hidden: "hidden", visible: "visible" };
  // Later findings are drawn lightly, or a sheet that failed could not be seen under them.
  static BOLD_FINDINGS = 10;
  // How near to a line the pointer must be.
  static REACH_PIXELS = 7;

  constructor(root, legend) {
    Object.assign(this, { root, legend, switchedOff: new Set() });
    [this.content, this.marks, this.pointed] = [0, 1, 2].map(() => root.appendChild(svg("g", {})));
    // A tool takes the main button, and leaves the others to pan.
    const toolFor = (start) => (start.button === 0 && !this.isPanning ? this.tool : null);
    onGestures(root, {
      drag: (dx, dy, event, start) => (toolFor(start)?.drag ? this.tool.drag(this.place(start), this.place(event)) : this.pan(dx, dy)),
      release: (event, start, isClick) => toolFor(start)?.[isClick ? "click" : "drop"]?.(this.place(event), event, this.place(start)),
      zoom: (factor, event) => this.zoom(factor, event),
    });
    new ResizeObserver(() => this.box && this.show(this.box)).observe(root);
  }

  // A new picture of the same sheet keeps what is in sight, if `stay` is set.
  load(picture, stay) {
    const corners = stay && this.box && [this.box.slice(0, 2), this.box.slice(2)].map((corner) => this.linework.toSheet(corner));
    Object.assign(this, { picture, linework: new Linework(picture) });
    for (const emptied of [this.content, this.legend, this.pointed]) emptied.replaceChildren();
    const views = svg("g", { class: "views" }, picture.views.flatMap(({ name, bounds: [left, top, right, bottom] }) => [
      svg("rect", { x: left, y: top, width: right - left, height: bottom - top }),
      svg("text", { x: left, y: top, dy: "-0.45em" }, name),
    ]));
    this.addLayer("views", views, "views found", svg("g", { class: "views" }, svg("rect", { x: 1, y: 1, width: 20, height: 10 })));
    for (const [role, name] of Object.entries(SheetView.ROLE_NAMES)) {
      const parts = [["area", picture.areas[role]], ["lines", picture.paths[role]]]
        .filter(([, d]) => d).map(([kind, d]) => svg("path", { class: kind, d }));
      const texts = role !== "aside" ? [] : picture.texts.map(({ text, at: [x, y], height, degrees }) =>
        svg("text", { "font-size": 100, y: 36, transform: `translate(${x} ${y}) rotate(${-degrees}) scale(${height / 75})` }, text));
      this.addLayer(role, svg("g", { class: role }, parts, texts), name, svg("path", { class: role, d: "M1 6H25" }));
    }
    this.addSwitch("findings", this.marks, "findings", svg("g", { class: "sample" }, svg("path", { d: "M1 6H25" })));
    this.content.append(views); // The names of the views lie over the lines.
    this.show(corners ? corners.flatMap((corner) => this.linework.toPicture(corner)) : picture.focus);
  }

  addLayer(role, layer, name, sample) {
    if (!layer.childElementCount) return;
    this.content.append(layer);
    this.addSwitch(role, layer, name, sample);
  }

  addSwitch(role, layer, name, sample) {
    const box = Object.assign(html("input", { type: "checkbox" }), { checked: !this.switchedOff.has(role) });
    box.onchange = () => {
      this.switchedOff[box.checked ? "delete" : "add"](role);
      layer.toggleAttribute("hidden", !box.checked);
    };
    box.onchange();
    this.legend.prepend(html("label", {}, box, svg("svg", {}, sample), name));
  }

  // The lines that the legend leaves on.
  get lines() {
    return this.linework.all.filter((line) => !this.switchedOff.has(line.role));
  }

  get reach() {
    return SheetView.REACH_PIXELS * this.pixel;
  }

  place(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.root.getScreenCTM().inverse());
    return [x, y];
  }

  point(lines) {
    const d = lines.map((line) => pathThrough(line.points)).join("");
    this.pointed.replaceChildren(...(d ? [svg("path", { class: "pointed", d })] : []));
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
    const fixed = this.place(event);
    this.show(this.box.map((side, i) => fixed[i % 2] * (1 - 1 / factor) + side / factor));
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
    const { severity, kind, points, hidden } = finding;
    const isBox = points.length === 5 && points.every((point, i) => !i || point.some((value, k) => value === points[i - 1][k]));
    const looks = [severity, kind, number > SheetView.BOLD_FINDINGS && "light", isBox && "boxed"].filter(Boolean);
    const mark = svg("g", { class: `mark ${looks.join(" ")}` },
      svg("title", {}, finding.message),
      svg("path", { class: "halo", d: path }),
      svg("path", { class: isBox || kind === "trouble" ? "place" : hidden ? "dashed" : "", d: path }),
      svg("g", { style: `transform: translate(calc(${x}px + 15px * var(--pixel)), calc(${y}px - 15px * var(--pixel)))` },
        svg("circle", {}), svg("text", {}, String(number))));
    this.marks.prepend(mark);
    return mark;
  }
}
