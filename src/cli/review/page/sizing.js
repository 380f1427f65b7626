// The fields for size, thickness and the like. An empty one leaves its setting to the sheet.
class Sizing {
  static CHOICES = { units: ["mm", "cm", "m", "inch", "foot"], projection: ["first", "third"], prefer: ["figures", "lines"] };
  static TYPED = ["scale", "thickness", "tolerance"];
  static WHOLE = "all is one part";

  constructor(page, session, corrections) {
    Object.assign(this, { page, session });
    byId("details").prepend(byId("sizing"));
    byId("sizing").onsubmit = (event) => event.preventDefault();
    for (const key of [...Object.keys(Sizing.CHOICES), ...Sizing.TYPED]) {
      const field = byId(key);
      // The server reads the text as it reads a settings file, and says what is wrong with it.
      field.onchange = () => {
        const value = field.value.trim() || null;
        field.blur();
        corrections.edit((settings) => (settings[key] = value));
      };
      onEnter(field, () => field.blur());
    }
    byId("part").onchange = ({ target }) => {
      const { value } = target;
      target.blur();
      session.change((settings) => {
        for (const key of [...Corrections.LISTS, "solid", "part", "one-part"]) delete settings[key];
        Object.assign(settings, value === Sizing.WHOLE ? { "one-part": true } : { part: Number(value) });
      });
    };
  }

  static ratio(scale) {
    const figure = (value) => Number(value.toPrecision(6));
    return typeof scale === "string" ? scale : scale >= 1 ? `${figure(scale)}:1` : `1:${figure(1 / scale)}`;
  }

  update() {
    const { page: { data, shown }, session: { settings, canCorrect, state } } = this;
    const found = { units: data?.true_size?.units, projection: shown?.measures.projection, prefer: "figures" };
    const options = (values, labels = {}) => [...new Set(values)].map((value) => html("option", { value }, labels[value] ?? String(value)));
    for (const key of [...Object.keys(Sizing.CHOICES), ...Sizing.TYPED]) {
      const [field, value] = [byId(key), settings?.[key] ?? ""];
      field.disabled = !canCorrect;
      if (field === document.activeElement) continue;
      const automatic = !value && found[key] ? `(${found[key]})` : "auto";
      if (Sizing.CHOICES[key]) field.replaceChildren(...options(["", ...Sizing.CHOICES[key], value], { "": automatic }));
      field.value = key === "scale" && value ? Sizing.ratio(value) : value;
      field.classList.toggle("set", value !== "");
    }
    byId("scale").placeholder = data?.true_size ? `(${Sizing.ratio(data.true_size.scale)})` : "auto";
    this.partCount = Math.max(this.partCount ?? 1, data?.part_count ?? 1);
    byId("part-label").hidden = this.partCount < 2 || state.is_part || !canCorrect;
    byId("part").replaceChildren(...options([...Array.from({ length: this.partCount }, (_, i) => i + 1), Sizing.WHOLE]));
    byId("part").value = settings?.["one-part"] ? Sizing.WHOLE : (settings?.part ?? data?.part ?? 1);
  }
}
