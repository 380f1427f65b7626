// The review page with the means to correct the sheet and sign it off.
class CorrectablePage extends ReviewPage {
  showSolution(position) {
    super.showSolution(position);
    this.onSolution?.();
  }

  entry(group, number) {
    const [item, remedy] = [super.entry(group, number), Corrections.remedy(group)];
    const title = "Correct the sheet as this finding says";
    if (remedy && this.canMend()) item.appendChild(html("button", { class: "mend", title }, remedy)).onclick = () => this.onMend(group);
    return item;
  }
}

class Workbench {
  static DOWNLOADS = { step: "Download STEP", stl: "STL", "partial.step": "Partial STEP", "fixed.dxf": "Fixed drawing", json: "Report" };
  static KEYS = { A: "accept", R: "reject", N: "next-sheet", P: "previous-sheet", I: "to-index", F: "fit" };

  constructor() {
    const page = (this.page = new CorrectablePage());
    const session = (this.session = new Session(() => this.update(), (data) => this.showPage(data)));
    const corrections = (this.corrections = new Corrections(page, session));
    this.scratch = page.sheet.root.appendChild(svg("g", { class: "overlay" }));
    this.sizing = new Sizing(page, session, corrections);
    this.signing = new Signing(page, session);
    Object.assign(page, { canMend: () => session.canCorrect, onMend: (group) => corrections.mend(group), onSolution: () => this.update() });
    this.addTools();
    this.addControls();
    addEventListener("keydown", (event) => this.press(event));
    addEventListener("keyup", ({ key }) => key === " " && (page.sheet.isPanning = false));
    // A page that the browser kept may show a state that is long gone.
    addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
    setInterval(() => this.showBusy(), 500);
    session.load().catch((error) => Object.assign(byId("notice"), { textContent: capital(error.message), hidden: false }));
  }

  addTools() {
    const tools = [
      ["Select", "S", new SelectTool(this)], ["Stretch", "T", new PieceTool(this)],
      ["Line", "L", new DrawTool(this, "line")], ["Circle", "O", new DrawTool(this, "circle")], ["Arc", "U", new DrawTool(this, "arc")],
      ["View", "B", new ViewTool(this)],
    ];
    const addChoice = (group, label, key, choose) => {
      const button = byId(group).appendChild(keyed(label, key));
      button.onclick = () => {
        for (const other of byId(group).children) other.ariaPressed = other === button;
        button.blur();
        choose();
        this.update();
      };
    };
    for (const [role, key] of Object.entries(ROLES)) addChoice("pens", capital(role), key, () => (this.pen = role));
    for (const [label, key, tool] of tools) {
      addChoice("tools", label, key, () => {
        this.tool?.cancel();
        this.tool = tool;
      });
    }
    for (const group of ["pens", "tools"]) byId(group).firstChild.click();
    const { sheet } = this.page;
    sheet.root.addEventListener("pointermove", (event) => event.buttons || sheet.tool?.hover?.(sheet.place(event), event));
  }

  addControls() {
    const { page, session, corrections } = this;
    const stepping = (step) => () => {
      corrections.draftViews = null;
      this.tool.cancel();
      step();
      this.update();
    };
    byId("undo").onclick = () => stepping(corrections.draftViews ? () => {} : () => session.undo())();
    byId("redo").onclick = stepping(() => session.redo());
    byId("reset").onclick = stepping(() => session.change((settings) => Object.keys(settings).forEach((key) => delete settings[key])));
    byId("alternatives").appendChild(html("button", { id: "choose", title: "Enter" }, "Use this one")).onclick = () =>
      session.change((settings) => (settings.solid = page.shown.measures.fingerprint));
    byId("solid-pane").append(byId("busy"));
    byId("facts").after(html("p", { id: "downloads" }));
  }

  showPage(data) {
    const { page, session: { state } } = this;
    const before = page.sheet.linework;
    if (!data) return page.showHeading({ title: state.name, status: state.status, message: state.message });
    page.show(data);
    const after = page.sheet.linework;
    if (before && after !== before) this.tool.refresh((point) => after.toPicture(before.toSheet(point)));
  }

  update() {
    const { page, session, corrections, tool } = this;
    const { state, settings, canCorrect } = session;
    if (!state) return;
    const canEdit = canCorrect && !!page.data?.picture;
    document.body.dataset.state = session.isBusy ? "busy" : "ready";
    page.sheet.tool = canEdit ? tool : null;
    page.sheet.root.setAttribute("class", !canEdit ? "" : tool.isDrawing ? "drawing" : "editable");
    for (const button of byId("tools").children) button.disabled = !canEdit;
    byId("pens").hidden = !(tool instanceof DrawTool);
    byId("undo").disabled = !session.past.length && !corrections.draftViews;
    byId("redo").disabled = !session.future.length;
    const isSet = ([key, value]) => key !== "version" && value !== null && (typeof value !== "object" || Object.keys(value).length > 0);
    byId("reset").disabled = !canCorrect || !Object.entries(settings).some(isSet);
    Object.assign(byId("choose"), { hidden: !page.current || !canCorrect, disabled: session.isBusy });
    const notices = [session.notice, state.obstacle && `This sheet cannot be corrected: ${state.obstacle}.`, ...state.cautions].filter(Boolean);
    Object.assign(byId("notice"), { textContent: notices.join("\n"), hidden: !notices.length });
    const files = Object.entries(Workbench.DOWNLOADS).filter(([kind]) => state.files[kind] && !session.isBusy && !page.current);
    byId("downloads").replaceChildren(...files.map(([kind, label]) =>
      html("a", { class: "button", download: "", href: `${session.base}${session.link}.${state.files[kind]}` }, label)));
    for (const part of [this.sizing, this.signing]) part.update();
    corrections.draw();
    this.showHint();
    this.showBusy();
  }

  showHint() {
    byId("hint").textContent = this.page.sheet.tool?.hint ?? "";
  }

  showBusy() {
    const { isConverting, startedAt } = this.session;
    const seconds = Math.floor((Date.now() - startedAt) / 1000);
    Object.assign(byId("busy"), { hidden: !isConverting, textContent: seconds > 1 ? `Converting, ${seconds} s. You can go on.` : "Converting" });
  }

  press(event) {
    const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
    if (key === "Escape") {
      document.activeElement.blur();
      this.tool.cancel();
      return this.showHint();
    }
    if (event.target.matches("input:not([type=checkbox], [type=range]), select") || event.altKey || !this.session.state) return;
    if (event.ctrlKey || event.metaKey) {
      const button = byId({ Z: event.shiftKey ? "redo" : "undo", Y: "redo" }[key]);
      if (button) event.preventDefault();
      return button?.click();
    }
    const isOnButton = event.target.matches("button, a, input");
    if (key === " " && !isOnButton) this.page.sheet.isPanning = true;
    // A key that is held down must not accept one sheet after another.
    if (event.repeat) return;
    if (key === "M") {
      event.preventDefault();
      return byId("comment").focus();
    }
    if (key === "Enter" && !isOnButton && !this.tool.typed && !byId("choose").hidden) return byId("choose").click();
    this.page.sheet.tool?.key?.(event);
    const offered = ["menu", "pens", "tools"].filter((id) => !byId(id).hidden).flatMap((id) => [...byId(id).children]);
    (offered.find((button) => button.dataset.key === key) ?? byId(Workbench.KEYS[key]))?.click();
  }
}

const workbench = new Workbench();
