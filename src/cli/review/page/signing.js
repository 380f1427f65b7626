// The verdict on a sheet, and the way to the next. The index leaves its list of sheets, as filtered and sorted, in
// the browser's storage.
const stored = {
  read(key) {
    try {
      return JSON.parse(localStorage.getItem(`orthosolid ${key}`));
    } catch {
      return null;
    }
  },
  // The page works without, where the browser allows no storage.
  write(key, value) {
    try {
      localStorage.setItem(`orthosolid ${key}`, JSON.stringify(value));
    } catch {}
  },
};

class Signing {
  static TOAST_MS = 2500;

  constructor(page, session) {
    Object.assign(this, { page, session });
    const { links, filter } = stored.read("list") ?? { links: [], filter: "" };
    const place = links.indexOf(session.link);
    const address = (step) => (place >= 0 && links[place + step] ? `${session.base}${links[place + step]}.html` : null);
    this.index = byId("to-index").href = session.base + filter;
    this.next = address(1) ?? this.index;
    byId("position").textContent = place < 0 ? "" : `${short(place + 1)} of ${short(links.length)}`;
    Object.assign(byId("previous-sheet"), { disabled: !address(-1), onclick: () => this.go(address(-1)) });
    byId("next-sheet").onclick = () => this.go(this.next);
    byId("accept").onclick = () => this.sign("accepted");
    byId("reject").onclick = () => this.sign("rejected");
    byId("add-comment").onclick = () => byId("comment").value.trim() && this.sign("comment");
    onEnter(byId("comment"), () => byId("add-comment").click());
    byId("name").onchange = () => stored.write("name", { given: session.state.reviewer, typed: byId("name").value });
    onEnter(byId("name"), () => byId("name").blur());
    this.history = byId("details").appendChild(html("div", {}));
    this.showToast();
  }

  showToast() {
    const text = stored.read("toast");
    stored.write("toast", null);
    Object.assign(byId("toast"), { textContent: text, hidden: !text });
    setTimeout(() => (byId("toast").hidden = true), Signing.TOAST_MS);
  }

  async go(address) {
    const wasSaving = this.session.unsaved > 0;
    if ((await this.session.queue) !== false || !wasSaving) location.assign(address);
  }

  async sign(verdict) {
    const { session, page } = this;
    if (!byId("name").value.trim()) return byId("name").focus();
    const solid = page.data ? (page.data.solutions[0]?.measures.fingerprint ?? null) : session.state.solid;
    document.activeElement.blur();
    if (!(await session.send("sign", { verdict, solid, name: byId("name").value, comment: byId("comment").value }))) return;
    byId("comment").value = "";
    if (verdict !== "accepted" && verdict !== "rejected") return;
    stored.write("toast", `${session.state.name}: ${verdict}`);
    this.isLeaving = true;
    this.update();
    this.go(this.next);
  }

  static when(time) {
    return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  }

  update() {
    const { page, session: { state, isBusy, unsaved } } = this;
    const { review, entries, reviewer } = state;
    if (!this.hasName) {
      const name = stored.read("name");
      byId("name").value = name?.given === reviewer ? name.typed : reviewer;
      this.hasName = true;
    }
    const isShown = page.data?.solutions.length > 0 && page.current === 0;
    byId("accept").disabled = isBusy || state.is_stale || !isShown || !!this.isLeaving;
    byId("reject").disabled = byId("add-comment").disabled = unsaved > 0 || !!this.isLeaving;
    const last = entries.findLast((entry) => entry.verdict !== "comment");
    const by = `by ${review.name}, ${review.time && Signing.when(review.time)}`;
    const words = { "": "", unreadable: review.comment, lapsed: `The solid has changed since it was ${last?.verdict} ${by}` }[review.state] ?? by;
    const withdraw = Object.assign(html("button", { id: "withdraw" }, "Take back"), { onclick: () => this.sign("withdrawn") });
    byId("standing").replaceChildren(
      html("b", { class: review.state }, review.state || "unchecked"), words, ["accepted", "rejected"].includes(review.state) ? withdraw : "");
    const items = [...entries].reverse().map(({ verdict, name, time, comment, solid }) => html("li", {},
      html("b", {}, name), verdict === "comment" ? "" : ` ${verdict === "withdrawn" ? "took the verdict back" : verdict}`, comment ? `: ${comment} ` : " ",
      html("small", {}, Signing.when(time), solid === state.solid ? "" : " · on another result")));
    this.history.replaceChildren(...(items.length ? [html("h2", {}, "History"), html("ul", { id: "history" }, items)] : []));
  }
}
