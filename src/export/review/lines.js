// The sheet's lines, one by one. A point is [x, y] and a box is [left, top, right, bottom], in the picture's units.
// A course is { from, to, via } in the sheet's own coordinates, as settings give a line.
const minus = (a, b) => a.map((value, i) => value - b[i]);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const cross = (a, b) => a[0] * b[1] - a[1] * b[0];
const distance = (a, b) => Math.hypot(...minus(a, b));
const between = (a, b, share) => a.map((value, i) => value + share * (b[i] - value));
const grown = (box, margin) => box.map((side, i) => side + (i < 2 ? -margin : margin));
const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
const holds = (outer, inner) => outer[0] <= inner[0] && outer[1] <= inner[1] && inner[2] <= outer[2] && inner[3] <= outer[3];
const pathThrough = (points) => `M${points.join(" ")}`;

function boxAround(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) box.splice(0, 4, Math.min(box[0], x), Math.min(box[1], y), Math.max(box[2], x), Math.max(box[3], y));
  return box;
}

// A straight line, an arc or a circle, by its ends and a point between them. Its parameter runs from 0 to 1.
class Shape {
  static CHORDS = 72;

  constructor(from, to, via) {
    Object.assign(this, { from, to });
    if (!via) return;
    const [u, v] = [minus(via, from), minus(to, from)];
    const turn = 2 * cross(u, v);
    this.isCircle = distance(from, to) === 0;
    if (!this.isCircle && Math.abs(turn) <= 1e-9 * dot(v, v)) return;
    const offset = [(v[1] * dot(u, u) - u[1] * dot(v, v)) / turn, (u[0] * dot(v, v) - v[0] * dot(u, u)) / turn];
    this.centre = this.isCircle ? between(from, via, 0.5) : [from[0] + offset[0], from[1] + offset[1]];
    this.radius = distance(this.centre, from);
    this.way = this.isCircle ? 1 : Math.sign(turn);
    this.start = Math.atan2(from[1] - this.centre[1], from[0] - this.centre[0]);
    this.sweep = this.isCircle ? 2 * Math.PI : this.angleTo(to);
  }

  angleTo([x, y]) {
    const angle = this.way * (Math.atan2(y - this.centre[1], x - this.centre[0]) - this.start);
    return ((angle % (2 * Math.PI)) + 2 * Math.PI) % (2 * Math.PI);
  }

  at(t) {
    if (!this.centre) return between(this.from, this.to, t);
    const angle = this.start + this.way * this.sweep * t;
    return [this.centre[0] + this.radius * Math.cos(angle), this.centre[1] + this.radius * Math.sin(angle)];
  }

  // The parameter of its point that is nearest to `point`.
  nearest(point) {
    if (this.centre) {
      const t = this.angleTo(point) / this.sweep;
      return t <= 1 ? t : Number(distance(point, this.to) < distance(point, this.from));
    }
    const chord = minus(this.to, this.from);
    return Math.max(0, Math.min(1, dot(minus(point, this.from), chord) / (dot(chord, chord) || 1)));
  }

  distanceTo(point) {
    return distance(point, this.at(this.nearest(point)));
  }

  get length() {
    return this.centre ? this.radius * this.sweep : distance(this.from, this.to);
  }

  get points() {
    return this.centre ? Array.from({ length: Shape.CHORDS + 1 }, (_, i) => this.at(i / Shape.CHORDS)) : [this.from, this.to];
  }
}

class Linework {
  // Of lines that lie on each other, the pointer takes an edge first.
  static EDGES = ["visible", "hidden", "unplaced"];

  constructor(picture) {
    this.window = picture.window;
    this.all = Object.entries(picture.lines).flatMap(([role, lines]) => {
      const paths = picture.paths[role].split("M").slice(1);
      return lines.map(([pen, numbers], i) => {
        const flat = paths[i].split(" ").map(parseFloat);
        const points = Array.from({ length: flat.length / 2 }, (_, k) => [flat[2 * k], flat[2 * k + 1]]);
        return { ...this.line(Linework.course(numbers), points), isFree: !!numbers.free, role, pen: picture.pens[pen] };
      });
    });
  }

  static course(numbers) {
    const [x0, y0, x1, y1, ...via] = numbers.free ?? numbers;
    return { from: [x0, y0], to: [x1, y1], ...(via.length ? { via } : {}) };
  }

  line(course, points) {
    const shape = new Shape(...[course.from, course.to, course.via].map((point) => point && this.toPicture(point)));
    points ??= shape.points;
    return { course, shape, points, box: boxAround(points) };
  }

  toPicture([x, y]) {
    const { left, top, scale } = this.window;
    return [(x - left) * scale, (top - y) * scale];
  }

  // Rounded as the picture's own lines are.
  toSheet([x, y]) {
    const { left, top, scale } = this.window;
    const steps = 10 ** Math.ceil(Math.log10(scale * 1e6));
    return [left + x / scale, top - y / scale].map((value) => Math.round(value * steps) / steps + 0);
  }

  courseOf(shape) {
    const [from, to, via] = [shape.from, shape.isCircle ? shape.from : shape.to, shape.at(0.5)].map((point) => this.toSheet(point));
    return shape.centre ? { from, to, via } : { from, to };
  }

  static distance({ points }, point) {
    return points.slice(1).reduce((least, next, i) => Math.min(least, new Shape(points[i], next).distanceTo(point)), Infinity);
  }

  // Those within reach of a point, the nearest first.
  static near(lines, point, reach) {
    const around = grown([...point, ...point], reach);
    return lines
      .filter((line) => overlap(line.box, around))
      .map((line) => ({ line, gap: Linework.distance(line, point) }))
      .filter(({ gap }) => gap <= reach)
      .map(({ line, gap }) => ({ line, gap: gap + (Linework.EDGES.includes(line.role) ? 0 : reach / 4) }))
      .sort((a, b) => a.gap - b.gap)
      .map(({ line }) => line);
  }
}
