// Finds the point that the pointer means: on the sheet's lines, or in line with their corners in any view.
class Snap {
  // So many lines near the pointer are tried against each other.
  static MOST_LINES = 12;
  // In the picture's units: a point this near to a line is on it.
  static ON = 0.02;

  // `views` are those of the solid, if there is one. They carry positions from one view to the others.
  constructor(lines, views) {
    Object.assign(this, { lines, views, guides: new Map() });
    const ofPart = lines.filter((line) => !["aside", "hatching"].includes(line.role));
    this.corners = ofPart.flatMap(Snap.corners);
    this.centres = lines.filter(({ shape, isFree }) => shape.centre && !isFree).map(({ shape }) => shape.centre);
  }

  // The ends of a line. For an arc, also its centre and the points that reach farthest.
  static corners({ shape, isFree }) {
    const ends = shape.isCircle ? [] : [shape.from, shape.to];
    if (!shape.centre || isFree) return ends;
    const { centre: [x, y], radius } = shape;
    const extremes = [[x - radius, y], [x + radius, y], [x, y - radius], [x, y + radius]];
    return [...ends, shape.centre, ...extremes.filter((point) => shape.distanceTo(point) < Snap.ON)];
  }

  static crossings(a, b) {
    return Snap.carrierCrossings(...(a.centre ? [b, a] : [a, b])).filter((point) => [a, b].every((shape) => shape.distanceTo(point) < Snap.ON));
  }

  // Of the whole lines and circles. The first is round only if both are.
  static carrierCrossings(a, b) {
    if (a.centre) {
      const [way, gap] = [minus(b.centre, a.centre), distance(a.centre, b.centre)];
      const foot = between(a.centre, b.centre, (a.radius ** 2 - b.radius ** 2 + gap ** 2) / (2 * gap ** 2));
      return gap > Snap.ON ? Snap.carrierCrossings(new Shape(foot, [foot[0] - way[1], foot[1] + way[0]]), b) : [];
    }
    const way = minus(a.to, a.from);
    if (!b.centre) {
      const other = minus(b.to, b.from);
      const isParallel = Math.abs(cross(way, other)) < 1e-6 * a.length * b.length;
      return isParallel ? [] : [a.at(cross(minus(b.from, a.from), other) / cross(way, other))];
    }
    const foot = dot(minus(b.centre, a.from), way) / dot(way, way);
    const half = Math.sqrt(Math.max(0, b.radius ** 2 - distance(a.at(foot), b.centre) ** 2)) / a.length;
    return [a.at(foot - half), a.at(foot + half)];
  }

  // The stretch of a line between the two places on either side of a point where other lines meet it.
  piece(line, point) {
    const { shape } = line;
    const others = this.lines.filter((other) => !["aside", "hatching"].includes(other.role) && overlap(grown(other.box, 1), line.box));
    const meetings = others.flatMap((other) => [
      ...(other.isFree ? [] : Snap.crossings(shape, other.shape)),
      ...(other.shape.isCircle ? [] : [other.shape.from, other.shape.to]).filter((end) => shape.distanceTo(end) < 10 * Snap.ON),
    ]);
    const stops = meetings.map((meeting) => shape.nearest(meeting));
    const all = shape.isCircle ? stops.flatMap((t) => [t - 1, t, t + 1]) : [0, 1, ...stops];
    const here = Math.min(shape.nearest(point), 1 - 1e-9);
    const [from, to] = [Math.max(...all.filter((t) => t <= here)), Math.min(...all.filter((t) => t > here))];
    if (line.isFree || !(to - from < 1 - 1e-6)) return null;
    return new Shape(shape.at(from), shape.at(to), shape.centre && shape.at((from + to) / 2));
  }

  // For x and for y, the values that a point in this view may share with a corner, each with that corner.
  guidesIn(view) {
    if (this.guides.has(view)) return this.guides.get(view);
    const guides = [0, 1].map((i) => this.corners.map((source) => ({ value: source[i], source })));
    const runsAlong = (axis) => [0, 1].find((i) => Math.abs(axis[i]) > 0 && Math.abs(axis[1 - i]) < 1e-6 * Math.abs(axis[i]));
    for (const other of view ? this.views.filter((other) => other !== view) : []) {
      const corners = this.corners.filter((corner) => holds(grown(other.bounds, 1), [...corner, ...corner]));
      view.axes.forEach((axis, k) => {
        const [here, there] = [runsAlong(axis), runsAlong(other.axes[k])];
        if (here === undefined || there === undefined) return;
        const carried = (source) => view.origin[here] + ((source[there] - other.origin[there]) * axis[here]) / other.axes[k][there];
        guides[here] = guides[here].concat(corners.map((source) => ({ value: carried(source), source })));
      });
    }
    this.guides.set(view, guides);
    return guides;
  }

  // Gives the point, the corners that it is in line with, and whether it is fixed both ways. `anchor` is the
  // point before it, to which it would rather be level or plumb.
  find(pointer, reach, anchor) {
    const nearest = (items, gap) => items.reduce((best, item) => (gap(item) <= (best ? gap(best) - 1e-6 : reach) ? item : best), null);
    const nearestPoint = (points) => nearest(points, (point) => distance(point, pointer));
    const near = Linework.near(this.lines, pointer, reach).filter((line) => line.role !== "hatching").slice(0, Snap.MOST_LINES);
    const shapes = near.filter((line) => !line.isFree).map((line) => line.shape);
    const crossings = shapes.flatMap((a, i) => shapes.slice(0, i).flatMap((b) => Snap.crossings(a, b)));
    const corner = nearestPoint([...near.flatMap(Snap.corners), ...crossings, ...this.centres]);
    if (corner) return { point: corner, sources: [], isFixed: true };

    const view = this.views.find(({ bounds }) => holds(grown(bounds, 3 * reach), [...pointer, ...pointer]));
    const guides = this.guidesIn(view).map((own, i) => {
      const gap = (guide) => Math.abs(guide.value - pointer[i]);
      return nearest(anchor ? [{ value: anchor[i], source: anchor }] : [], gap) ?? nearest(own, gap);
    });
    for (const [i, guide] of guides.entries()) {
      const ruler = guide && new Shape(...[-2 * reach, 2 * reach].map((by) => pointer.map((value, k) => (k === i ? guide.value : value + by))));
      const point = ruler && nearestPoint(shapes.flatMap((shape) => Snap.crossings(ruler, shape)));
      if (point) return { point, sources: [guide.source], isFixed: true };
    }
    const middle = nearestPoint(shapes.filter((shape) => !shape.isCircle).map((shape) => shape.at(0.5)));
    if (middle) return { point: middle, sources: [], isFixed: true };
    if (shapes.length && !guides.every(Boolean)) return { point: shapes[0].at(shapes[0].nearest(pointer)), sources: [], isFixed: false };
    const point = pointer.map((value, i) => guides[i]?.value ?? value);
    return { point, sources: guides.filter(Boolean).map((guide) => guide.source), isFixed: guides.every(Boolean) };
  }
}
