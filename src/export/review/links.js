// Which lines of the sheet give which faces. A face is projected into each view, and held against the lines there.
class Links {
  // In the picture's units, of which the views take 1000: room for the mesh's chords and a drafter's slips.
  static REACH = 2;
  // The sine of the widest angle between a chord of the mesh and the line that it follows.
  static SLANT = 0.3;
  // The share of a line, or of a face's outline if that is shorter, along which the two must run together.
  static SHARE = 0.4;
  // Normals are rounded to about a hundredth.
  static EDGE_ON = 0.02;

  constructor(model, views, linework) {
    const lines = linework.all.filter((line) => ["visible", "hidden"].includes(line.role));
    this.model = model;
    this.views = views.map((view) => {
      const [right, down] = [0, 1].map((i) => view.axes.map((axis) => axis[i]));
      const sight = [0, 1, 2].map((i) => right[(i + 1) % 3] * down[(i + 2) % 3] - right[(i + 2) % 3] * down[(i + 1) % 3]);
      const room = grown(view.bounds, Links.REACH);
      return { ...view, right, down, sight, lines: new Set(lines.filter((line) => overlap(room, line.box))), traces: new Map() };
    });
  }

  // A line is the outline of a face seen edge-on or of a round one. Failing that, it is where two faces meet.
  facesOf(line) {
    const views = this.views.filter((view) => view.lines.has(line));
    const faces = (kind) => this.model.faces.filter((face) => views.some((view) => Links.follows(line, this.trace(view, face)[kind])));
    const outlined = faces("outline");
    return outlined.length ? outlined : faces("border");
  }

  linesOf(face) {
    return this.views.flatMap((view) => {
      const { outline, border } = this.trace(view, face);
      return [...view.lines].filter((line) => Links.follows(line, outline) || Links.follows(line, border));
    });
  }

  trace(view, face) {
    if (view.traces.has(face)) return view.traces.get(face);
    const { model } = this;
    const shown = (index) => {
      const point = model.toMillimetres(model.point(index));
      return [view.origin[0] + dot(point, view.right), view.origin[1] + dot(point, view.down)];
    };
    const facing = (index) => {
      const normal = model.mesh.normals.slice(3 * index, 3 * index + 3);
      return dot(normal, view.sight) / (Math.hypot(...normal) * Math.hypot(...view.sight));
    };
    const [triangles, border] = [model.triangles(face), model.border(face).map((side) => side.map(shown))];
    const isEdgeOn = triangles.every((corners) => corners.every((index) => Math.abs(facing(index)) < Links.EDGE_ON));
    const silhouette = ([a, b, c]) => [[a, b], [b, c], [c, a]]
      .filter(([from, to]) => facing(from) > 0 !== facing(to) > 0)
      .map(([from, to]) => between(shown(from), shown(to), facing(from) / (facing(from) - facing(to))));
    const outline = isEdgeOn ? border : triangles.map(silhouette).filter((ends) => ends.length === 2);
    const boxed = (segments) => ({ segments, box: boxAround(segments.flat()) });
    view.traces.set(face, { outline: boxed(outline), border: boxed(border) });
    return view.traces.get(face);
  }

  static follows({ points, box, shape }, trace) {
    if (!overlap(grown(box, Links.REACH), trace.box)) return false;
    let together = 0;
    for (let i = 1; i < points.length; i++) {
      const [start, chord] = [points[i - 1], minus(points[i], points[i - 1])];
      const length = Math.hypot(...chord);
      const stretches = trace.segments.flatMap((ends) => {
        const [[from, offFrom], [to, offTo]] = ends
          .map((end) => minus(end, start)).map((end) => [dot(end, chord) / length, cross(chord, end) / length]).sort((a, b) => a[0] - b[0]);
        const [low, high] = [Math.max(from, 0), Math.min(to, length)];
        const off = offFrom + (((low + high) / 2 - from) * (offTo - offFrom)) / (to - from);
        return low < high && Math.abs(offTo - offFrom) <= Links.SLANT * (to - from) && Math.abs(off) <= Links.REACH ? [[low, high]] : [];
      });
      let reached = 0;
      for (const [low, high] of stretches.sort((a, b) => a[0] - b[0])) {
        together += Math.max(0, high - Math.max(low, reached));
        reached = Math.max(reached, high);
      }
    }
    return together > Links.SHARE * Math.min(shape.length, distance(trace.box.slice(0, 2), trace.box.slice(2)));
  }
}
