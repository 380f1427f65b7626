// Fills the page from its data, and ties the findings, the sheet and the solid to each other.
class ReviewPage {
  constructor() {
    this.sheet = new SheetView(byId("sheet"), byId("legend"));
    this.solid = new SolidView(byId("solid"));
    this.measurer = new Measurer(this.solid);
    byId("fit").onclick = () => this.fit();
    byId("previous").onclick = () => this.showSolution(this.current - 1);
    byId("next").onclick = () => this.showSolution(this.current + 1);
    addEventListener("keydown", (event) => {
      const button = byId({ ArrowLeft: "previous", ArrowRight: "next" }[event.key]);
      if (!event.altKey && !event.target.matches?.("input, select") && this.data?.solutions.length > 1) button?.click();
    });
    byId("sheet").addEventListener("pointermove", (event) => event.buttons || this.pointAtLine(event));
    byId("solid").addEventListener("pointermove", (event) => event.buttons || this.pointAtFace(event));
    for (const id of ["sheet", "solid"]) byId(id).addEventListener("pointerleave", () => this.pointAtNothing());
  }

  show(data) {
    const isSamePart = (this.data?.part ?? 1) === (data.part ?? 1);
    Object.assign(this, { data, shown: null, links: null, current: 0, models: [] });
    this.showHeading(data);
    for (const id of ["sheet", "fit", "legend"]) byId(id).toggleAttribute("hidden", !data.picture);
    byId("no-sheet").hidden = !!data.picture;
    if (data.picture) this.sheet.load(data.picture, isSamePart);
    const hasSolid = data.solutions.length > 0 || !!data.partial;
    byId("solid").hidden = byId("solid-tools").hidden = !hasSolid;
    byId("stages").hidden = hasSolid;
    byId("stages").replaceChildren(...(hasSolid ? [] : data.stages).map(([text, passed]) => html("li", { class: passed ? "" : "stopped" }, text)));
    byId("partial").hidden = !data.partial;
    byId("alternatives").hidden = data.solutions.length < 2;
    if (data.solutions.length) return this.showSolution(0);
    if (data.partial) {
      byId("partial").textContent = `Partial solid: not the part. It gives ${Math.floor(100 * data.partial.measures.explained)} % of the lines.`;
      this.showSolid(data.partial, new Model(data.partial.mesh));
    }
    this.listFacts(data.partial ? [["Partial solid", ReviewPage.measured(data.partial.measures)]] : []);
    this.listFindings(data.findings);
  }

  showHeading({ title, status, message }) {
    document.title = `${title}: ${status}`;
    byId("title").textContent = title;
    byId("message").textContent = message;
    Object.assign(byId("status"), { textContent: status, className: status });
  }

  // The whole sheet, and from there back to the views.
  fit() {
    const { picture: { whole, focus }, box } = this.sheet;
    this.sheet.show(box === whole ? focus : whole);
  }

  static measured({ size, volume, faces }) {
    return `${size.map(short).join(" × ")} mm, ${short(volume)} mm³, ${faces} faces`;
  }

  showSolution(position) {
    const { solutions, solution_count, count_is_complete } = this.data;
    this.current = (position + solutions.length) % solutions.length;
    const model = (i) => (this.models[i] ??= new Model(solutions[i].mesh));
    const solution = solutions[this.current];
    const { rank, projection } = solution.measures;
    const rival = this.current ? 0 : 1;
    byId("rank").textContent = `Solution ${rank} of ${count_is_complete ? "" : "at least "}${solution_count}`;
    byId("difference").textContent = solutions[rival] ? `differs from solution ${solutions[rival].measures.rank}` : "";
    byId("command").textContent = `${ReviewPage.writingBesidePage(this.data.command)} --pick ${rank}`;
    this.listFacts([["Solid", ReviewPage.measured(solution.measures)], ["Projection", `${projection} angle`]]);
    this.listFindings(solution.findings);
    this.showSolid(solution, model(this.current), solutions[rival] && model(this.current).differencesFrom(model(rival)));
  }

  // The command may be run from within the archive, so its output gets the page's own folder.
  static writingBesidePage(command) {
    if (location.protocol !== "file:") return command;
    let path;
    try {
      path = `${decodeURIComponent(location.pathname).replace(/\.html?$/i, "")}.picked.step`;
    } catch {
      return command;
    }
    const onWindows = location.host ? `//${location.host}${path}` : /^\/[a-z]:\//i.test(path) && path.slice(1);
    const word = onWindows ? `"${onWindows.replaceAll("/", "\\")}"` : `'${path.replaceAll("'", "'\\''")}'`;
    return command.replace(/ -o picked\.step$/, () => ` -o ${word}`);
  }

  showSolid(shown, model, differences) {
    Object.assign(this, { shown, links: null });
    this.solid.show(model, differences);
    this.measurer.reset();
  }

  linked() {
    return (this.links ??= this.shown?.views ? new Links(this.solid.model, this.shown.views, this.sheet.linework) : null);
  }

  // From the picture's units.
  millimetres(length) {
    return (length / this.data.picture.window.scale) * this.data.true_size.mm_per_unit;
  }

  describeLine({ shape, isFree, role, pen }) {
    const size = (length) => short(this.millimetres(length));
    const what = isFree ? "curve" : shape.isCircle ? `circle Ø${size(2 * shape.radius)}`
      : shape.centre ? `arc R${size(shape.radius)}` : `line of ${size(shape.length)} mm`;
    const taken = pen.role ? `${pen.role === "ignore" ? "ignored" : pen.role} by the settings` : SheetView.ROLE_NAMES[role];
    return [what, taken, `layer ${pen.layer}`, pen.linetype].filter(Boolean).join(" · ");
  }

  pointAtLine(event) {
    const { sheet } = this;
    const [line] = sheet.tool?.isDrawing ? [] : Linework.near(sheet.lines, sheet.place(event), sheet.reach);
    if (!line) return this.pointAtNothing();
    const faces = this.linked()?.facesOf(line) ?? [];
    const names = [...new Set(faces.map(Model.describe))];
    const gives = names.length ? `\ngives ${names.slice(0, 2).join("; ")}${names.length > 2 ? ` and ${names.length - 2} more` : ""}` : "";
    byId("line-probe").textContent = this.describeLine(line) + gives;
    sheet.point([line]);
    this.solid.point(faces);
  }

  pointAtFace(event) {
    const face = this.solid.faceAt(event);
    const lines = (face && this.linked()?.linesOf(face)) ?? [];
    const layers = [...new Set(lines.map((line) => line.pen.layer))];
    byId("line-probe").textContent = lines.length ? `${counted(lines.length, "line")} · layer ${layers.join(", ")}` : "";
    this.sheet.point(lines);
    if (this.measurer.isOn) return this.measurer.show(this.measurer.pickAt(event));
    byId("face-probe").textContent = face ? Model.describe(face) : "";
    this.solid.point(face ? [face] : []);
  }

  pointAtNothing() {
    byId("line-probe").textContent = "";
    this.sheet.point([]);
    this.measurer.show();
  }

  listFacts(facts) {
    byId("facts").replaceChildren(...[...facts, ...this.data.facts].flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]));
  }

  // The findings of one drafting mistake are one entry, with all their marks.
  listFindings(findings) {
    const groups = new Map();
    const gravestFirst = ["error", "warning", "note"].flatMap((severity) => findings.filter((finding) => finding.severity === severity));
    gravestFirst.forEach((finding, i) => {
      const key = finding.mistake ?? -i - 1;
      groups.set(key, [...(groups.get(key) ?? []), finding]);
    });
    byId("findings-heading").textContent = groups.size ? counted(groups.size, "finding") : "No findings";
    this.sheet.clearMarks();
    byId("findings").replaceChildren(...[...groups.values()].map((group, i) => this.entry(group, i + 1)));
  }

  entry(group, number) {
    const [{ severity, code, kind, view, handles, place, message }] = group;
    const details = [`${severity} ${code}`, view && `${view} view`, handles.length && `entity ${handles.slice(0, 6).join(" ")}`];
    details.push(group.length > 1 && `${group.length} lines in all`);
    const button = html("button", { class: `finding ${severity} ${kind}` },
      html("span", { class: "number" }, String(number)),
      html("span", {}, message, html("small", {}, details.filter(Boolean).join(" · "))));
    const marks = group.filter((member) => member.place).map((member) => this.sheet.mark(member, number));
    const choose = () => {
      for (const chosen of document.querySelectorAll(".chosen")) chosen.classList.remove("chosen");
      for (const chosen of [button, ...marks]) chosen.classList.add("chosen");
      button.scrollIntoView({ block: "nearest" });
    };
    button.onclick = () => {
      choose();
      if (place) this.sheet.goTo(place.bounds);
    };
    for (const mark of marks) mark.onclick = choose;
    return html("li", {}, button);
  }
}
