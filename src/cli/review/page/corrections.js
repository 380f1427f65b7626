// The decisions on lines and views: how they go into the settings, and how they show on the sheet.
class Corrections {
  static SPOTS = ["ignored-texts", "ignored-hatching"];
  static LISTS = ["lines", "added-lines", "views", ...Corrections.SPOTS];
  static VIEW_NAMES = ["front", "top", "right", "left", "bottom", "rear"];
  // Two lines are one if they agree within this many units of the picture, and this share of their length.
  static SAME = [0.3, 0.01];

  constructor(page, session) {
    Object.assign(this, { page, session, sheet: page.sheet, decided: [], draftViews: null });
    this.layer = svg("g", { class: "overlay" });
    page.sheet.marks.before(this.layer);
  }

  // Any change but the choice of a solid may give other solids, so it drops that choice.
  edit(change) {
    const hasPlaces = (settings) => Corrections.LISTS.some((list) => settings[list]?.length);
    this.session.change((settings) => {
      const before = hasPlaces(settings);
      delete settings.solid;
      change(settings);
      // Places belong to the part that is shown, however the corrected sheet would be divided.
      if (!before && hasPlaces(settings) && !settings.part && !settings["one-part"]) {
        const { part } = this.page.data;
        this.pin = part ? "part" : "one-part";
        settings[this.pin] = part ?? true;
      } else if (before && !hasPlaces(settings) && this.pin) {
        delete settings[this.pin];
      }
    });
  }

  // The lines that can be picked. A decision can be, even before the sheet has been converted with it.
  get lines() {
    return [...this.decided, ...this.sheet.lines];
  }

  // Nothing snaps to a line that was ignored, since it may be the very one that is being drawn again.
  get linesInUse() {
    const ignored = new Set(this.decided.filter((line) => line.given === "ignore").map((line) => Corrections.key(line.course)));
    return this.lines.filter((line) => line.pen?.role !== "ignore" && !ignored.has(Corrections.key(line.course)));
  }

  static key({ from, to, via }) {
    return String([from, to, via]);
  }

  isSame(a, b) {
    const slack = Math.min(Corrections.SAME[0], Corrections.SAME[1] * a.shape.length);
    const meet = (p, q) => distance(p, q) <= slack;
    if (!overlap(grown(a.box, slack), b.box) || !meet(a.shape.at(0.5), b.shape.at(0.5))) return false;
    return [[b.shape.from, b.shape.to], [b.shape.to, b.shape.from]].some(([from, to]) => meet(a.shape.from, from) && meet(a.shape.to, to));
  }

  // A role of null leaves the lines as they are drawn. An added line that is ignored or left so is gone.
  setRole(settings, lines, role) {
    const { linework } = this.sheet;
    const entries = (list) => (settings[list] ?? []).map((entry) => ({ entry, line: linework.line(entry) }));
    const isPicked = ({ line }) => lines.some((picked) => this.isSame(picked, line));
    const added = entries("added-lines");
    const drawn = lines.filter((line) => !added.some((own) => this.isSame(line, own.line)));
    const courses = new Map(drawn.map(({ course }) => [Corrections.key(course), { role, ...course }]));
    settings["added-lines"] = added.flatMap((own) => (!isPicked(own) ? [own.entry] : role && role !== "ignore" ? [{ ...own.entry, role }] : []));
    settings.lines = [...entries("lines").filter((own) => !isPicked(own)).map(({ entry }) => entry), ...(role ? courses.values() : [])];
  }

  // The texts and hatches that are ignored, each by the point that names it.
  get spots() {
    const { linework } = this.sheet;
    return Corrections.SPOTS.flatMap((list) => (this.session.settings[list] ?? []).map((point, index) => ({ list, index, at: linework.toPicture(point) })));
  }

  // The text or the hatching at a point, with the list that would ignore it. One that is ignored has its index there.
  spotAt(point) {
    const { picture, content, reach, switchedOff } = this.sheet;
    const covers = ({ text, at, height, degrees }) => {
      const [offset, along] = [minus(point, at), [Math.cos((degrees * Math.PI) / 180), -Math.sin((degrees * Math.PI) / 180)]];
      return Math.abs(dot(offset, along)) <= 0.4 * height * text.length && Math.abs(cross(offset, along)) <= 0.7 * height;
    };
    const [text] = switchedOff.has("aside") ? [] : picture.texts.filter(covers).sort((a, b) => distance(a.at, point) - distance(b.at, point));
    const isHatched = !switchedOff.has("hatching") && content.querySelector(".hatching .area")?.isPointInFill(new DOMPoint(...point));
    return this.spots.find(({ at }) => distance(at, point) <= reach)
      ?? (text ? { list: "ignored-texts", at: text.at, text: text.text } : isHatched ? { list: "ignored-hatching", at: point } : null);
  }

  toggleSpot({ list, index }, place) {
    this.edit((settings) => (index === undefined ? (settings[list] ??= []).push(place) : settings[list].splice(index, 1)));
  }

  static add(settings, course, role) {
    (settings["added-lines"] ??= []).push({ role, ...course });
  }

  // What carrying out the findings of one mistake is called, or null if it cannot be done.
  static remedy(group) {
    if (!group.every(({ kind, place }) => place?.line && !(place.line.free && kind === "missing"))) return null;
    const kinds = [...new Set(group.map((finding) => finding.kind))];
    return kinds.length > 1 ? "Mend" : { missing: "Add", stray: "Ignore", trouble: "Ignore", "wrong-linetype": "Redraw" }[kinds[0]];
  }

  mend(group) {
    this.edit((settings) => {
      for (const { kind, hidden, place } of group) {
        const [course, role] = [Linework.course(place.line), hidden ? "hidden" : "visible"];
        if (kind === "missing") Corrections.add(settings, course, role);
        else this.setRole(settings, [this.asDrawn(course)], kind === "wrong-linetype" ? role : "ignore");
      }
    });
  }

  // A finding lies where its line was moved to by the figures, but settings name a line where it is drawn.
  asDrawn(course) {
    const { linework } = this.sheet;
    const found = linework.line(course);
    const { shape } = found;
    const away = (line) => Math.max(...[0, 0.5, 1].map((t) => line.shape.distanceTo(shape.at(t))));
    const alike = this.linesInUse.filter((line) => Linework.EDGES.includes(line.role) && !line.shape.centre === !shape.centre);
    const nearest = alike.reduce((best, line) => (best && away(best) <= away(line) ? best : line), null);
    if (!nearest || away(nearest) <= Corrections.SAME[1] * Corrections.SAME[0] || away(nearest) > shape.length / 2) return found;
    if (shape.isCircle || nearest.isFree) return nearest;
    const [from, to, via] = [0, 1, 0.5].map((t) => nearest.shape.at(nearest.shape.nearest(shape.at(t))));
    return linework.line(linework.courseOf(new Shape(from, to, shape.centre && via)));
  }

  boxOf({ region }) {
    return boxAround([region.slice(0, 2), region.slice(2)].map((corner) => this.sheet.linework.toPicture(corner)));
  }

  regionOf([left, top, right, bottom]) {
    return [[left, bottom], [right, top]].flatMap((corner) => this.sheet.linework.toSheet(corner));
  }

  get givenViews() {
    return this.draftViews ?? this.session.settings?.views ?? [];
  }

  // Regions stand for all the views, so the first one that is given brings along those that were found.
  get views() {
    if (this.draftViews || this.givenViews.length) return this.givenViews;
    const found = this.sheet.picture.views.filter(({ name }, i, all) => Corrections.VIEW_NAMES.includes(name) && all.findIndex((view) => view.name === name) === i);
    return found.map(({ name, bounds }) => ({ name, region: this.regionOf(bounds) }));
  }

  // A name of null says that the box holds no view. If both had a name, two views swap theirs.
  nameView(box, name, isRenamed) {
    const middle = (own) => between(own.slice(0, 2), own.slice(2), 0.5);
    const holdsMiddle = (outer, inner) => holds(outer, [...middle(inner), ...middle(inner)]);
    const isReplaced = (view) => holdsMiddle(box, this.boxOf(view)) || holdsMiddle(this.boxOf(view), box);
    const former = isRenamed && name && this.views.find(isReplaced)?.name;
    const others = this.views.filter((view) => !isReplaced(view)).flatMap((view) => (view.name !== name ? [view] : former ? [{ ...view, name: former }] : []));
    const views = name ? [...others, { name, region: this.regionOf(box) }] : others;
    this.draftViews = views.length && !views.some((view) => view.name === "front") ? views : null;
    if (!this.draftViews) this.edit((settings) => (settings.views = views));
  }

  draw() {
    const { sheet: { linework }, session: { settings } } = this;
    if (!linework || !settings) return this.layer.replaceChildren();
    const { key } = Corrections;
    const free = new Map(linework.all.filter((line) => line.isFree).map((line) => [key(line.course), line]));
    const entries = [...(settings.lines ?? []), ...(settings["added-lines"] ?? [])];
    this.decided = entries.map(({ role, ...course }) => ({
      ...(free.get(key(course)) ?? linework.line(course)), role: role === "ignore" ? "aside" : role, given: role,
    }));
    const path = (name, lines) => svg("path", { class: name, d: lines.map((line) => pathThrough(line.points)).join("") });
    const byRole = ["ignore", "centre", "hidden", "visible"].map((role) => path(role, this.decided.filter((line) => line.given === role)));
    const regions = this.givenViews.map((view) => {
      const [left, top, right, bottom] = this.boxOf(view);
      return svg("g", { class: "region" },
        svg("rect", { x: left, y: top, width: right - left, height: bottom - top }), svg("text", { x: left, y: bottom, dy: "1.2em" }, view.name));
    });
    const spots = this.spots.map(({ at: [x, y] }) => svg("text", { class: "spot", x, y }, "×"));
    // Until the new picture comes, the old look of a line is painted over.
    const cover = path("cover", this.session.isBusy ? this.decided : []);
    this.layer.replaceChildren(svg("g", { class: "decided" }, cover, path("halo", this.decided), byRole), ...regions, ...spots);
  }
}
