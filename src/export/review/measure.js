// Measures between two picks. Each is a face or a corner, and the figures come from the exact surfaces, not the mesh.
class Measurer {
  // The directions in the page's data have six decimals.
  static ROUNDING = 1e-5;

  constructor(solid) {
    Object.assign(this, { solid, picks: [], isOn: false });
    byId("measure").onclick = () => {
      this.isOn = byId("measure").ariaPressed = !this.isOn;
      solid.canvas.classList.toggle("measuring", this.isOn);
      this.reset();
    };
    solid.onClick = (event) => {
      const pick = this.isOn && this.pickAt(event);
      this.picks = !pick ? [] : this.picks.length === 1 ? [...this.picks, pick] : [pick];
      if (this.isOn) this.show();
    };
  }

  reset() {
    this.picks = [];
    this.show();
  }

  pickAt(event) {
    const [corner, face] = [this.solid.cornerAt(event), this.solid.faceAt(event)];
    return corner ? { corner } : face && { face };
  }

  show(hovered) {
    const picks = hovered && this.picks.length < 2 ? [...this.picks, hovered] : this.picks;
    this.solid.point(...["face", "corner"].map((kind) => picks.map((pick) => pick[kind]).filter(Boolean)));
    const lines = picks.map(({ corner, face }) => (face ? Model.describe(face) : `corner at ${corner.map(short).join(", ")}`));
    if (picks.length === 2) lines.push(Measurer.relate(...picks.map(Measurer.reduced).sort((a, b) => a.rank - b.rank)));
    byId("face-probe").textContent = lines.join("\n") || (this.isOn ? "Click a face or a corner, and then another" : "");
  }

  // A point has rank 0, an axis 1 and a plane 2.
  static reduced({ corner, face }) {
    if (corner) return { rank: 0, origin: corner };
    return { rank: { sphere: 0, plane: 2 }[face.kind] ?? 1, origin: face.origin, axis: face.axis };
  }

  // The first has no higher rank than the second.
  static relate(a, b) {
    const offset = minus(a.origin, b.origin);
    if (b.rank === 0) return `${short(Math.hypot(...offset))} mm apart (${offset.map((value, i) => `${"XYZ"[i]} ${short(Math.abs(value))}`).join(", ")})`;
    const along = dot(offset, b.axis);
    const apart = `${short(b.rank === 2 ? Math.abs(along) : distance(offset, b.axis.map((value) => value * along)))} mm`;
    if (a.rank === 0) return `${apart} from the ${b.rank === 2 ? "plane" : "axis"}`;
    const cosine = Math.min(1, Math.abs(dot(a.axis, b.axis)));
    const isAlike = a.rank === b.rank;
    if (isAlike ? cosine > 1 - Measurer.ROUNDING / 4 : cosine < Measurer.ROUNDING) {
      return `${apart} ${!isAlike ? "from the axis to the plane" : a.rank === 1 ? "between the axes" : "apart"}`;
    }
    return `at ${short(Math.round((Math[isAlike ? "acos" : "asin"](cosine) * 18000) / Math.PI) / 100)}°`;
  }
}
