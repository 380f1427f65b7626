// The sheet's state on the server, and the decisions that are on their way there.
class Session {
  static CONFLICT = 409;

  // onChange() is called whenever there is something new to show, and onPage(data) for each new result.
  constructor(onChange, onPage) {
    const { base, link } = document.body.dataset;
    Object.assign(this, { base, link, onChange, onPage, past: [], future: [], notice: "", unsaved: 0, isConverting: false });
    // Decisions go one after another, since each names the revision that the one before it made.
    this.queue = Promise.resolve();
    this.epoch = this.conversions = 0;
    addEventListener("beforeunload", (event) => this.unsaved && event.preventDefault());
  }

  get isBusy() {
    return this.unsaved > 0 || this.isConverting;
  }

  get canCorrect() {
    return !!this.state?.settings && !this.state.obstacle;
  }

  async request(action, body) {
    const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
    const response = await fetch(`${this.base}.orthosolid/${action}/${this.link}`, post).catch(() => {
      throw new Error("the server does not answer; start `orthosolid review` again, and open its new address");
    });
    if (!response.ok) throw Object.assign(new Error(await response.text()), { status: response.status });
    return response.json();
  }

  adopt(state) {
    [this.state, this.settings] = [state, state.settings];
    this.onPage(state.page);
  }

  async load() {
    this.adopt(await this.request("sheet"));
    if (this.state.is_stale) this.convert();
    this.onChange();
  }

  // Gives whether the decision was stored.
  send(action, body) {
    const { epoch } = this;
    this.unsaved++;
    this.notice = "";
    this.onChange();
    return (this.queue = this.queue.then(async () => {
      try {
        if (epoch !== this.epoch) return false;
        const { revision, review, entries, settings } = await this.request(action, { ...body, revision: this.state.revision });
        Object.assign(this.state, { revision, review, entries, settings });
        if (action === "settings") this.convert();
        return true;
      } catch (error) {
        await this.recover(error, action === "settings" ? this.unsaved : this.unsaved - 1);
        return false;
      } finally {
        this.unsaved--;
        this.onChange();
      }
    }));
  }

  // The decisions that wait behind a refused one rest on it, and are dropped.
  async recover(error, lostCorrections) {
    const isConflict = error.status === Session.CONFLICT;
    this.epoch++;
    this.notice = `Not saved: ${error.message}.${isConflict ? " The sheet is now shown as it stands." : ""}`;
    this.future = [];
    this.past = isConflict ? [] : this.past.slice(0, Math.max(0, this.past.length - lostCorrections));
    this.settings = this.state.settings;
    if (error.status) await this.load().catch(() => {});
  }

  // The server drops a conversion whose settings have changed, so only the last one asked for counts.
  async convert() {
    const own = ++this.conversions;
    Object.assign(this, { isConverting: true, startedAt: Date.now() });
    const state = await this.request("convert", {}).catch((error) => ({ error }));
    while (this.unsaved) await this.queue;
    if (own !== this.conversions) return;
    this.isConverting = false;
    if (state.error) {
      this.state.is_stale = true;
      this.notice = `The corrections are saved, but the sheet could not be converted: ${state.error.message}. Reload the page to try again.`;
    } else if (JSON.stringify(state.settings) !== JSON.stringify(this.state.settings)) {
      Object.assign(this, { past: [], future: [], notice: "Somebody else has corrected this sheet meanwhile. It is now shown as it stands." });
      this.adopt(state);
      if (state.is_stale) this.convert();
    } else {
      // A sign-off by somebody else must still be noticed, and one of our own may be newer than this answer.
      const { revision, entries } = this.state;
      this.adopt({ ...state, revision, entries, review: entries.length > state.entries.length ? this.state.review : state.review });
    }
    this.onChange();
  }

  // `edit` changes a copy of the settings.
  change(edit) {
    const settings = structuredClone(this.settings);
    edit(settings);
    if (!this.canCorrect || JSON.stringify(settings) === JSON.stringify(this.settings)) return;
    this.past.push(this.settings);
    this.future = [];
    return this.save(settings);
  }

  step(from, to) {
    if (!from.length) return;
    to.push(this.settings);
    this.save(from.pop());
  }

  undo() {
    this.step(this.past, this.future);
  }

  redo() {
    this.step(this.future, this.past);
  }

  save(settings) {
    this.settings = settings;
    return this.send("settings", { settings });
  }
}
