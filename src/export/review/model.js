// A solid's mesh, face by face. The mesh has flat lists of points, normals, triangles and edges in units of
// its own, and fits in a sphere of radius `mesh.radius`. Faces and corners are in millimetres.
class Model {
  // In the mesh's units: two faces whose boxes agree this well cover the same ground, however they were meshed.
  static SAME_BOX = 25;

  constructor(mesh) {
    this.mesh = mesh;
    this.faces = mesh.faces.map((face, i) => ({ ...face, first: mesh.face_ends[i - 1] ?? 0, end: mesh.face_ends[i] }));
    this.box = this.boxOf({ first: 0, end: mesh.triangles.length / 3 });
  }

  point(index) {
    return this.mesh.points.slice(3 * index, 3 * index + 3);
  }

  toMillimetres(point) {
    return point.map((value, i) => this.mesh.centre[i] + value * this.mesh.unit);
  }

  fromMillimetres(point) {
    return point.map((value, i) => (value - this.mesh.centre[i]) / this.mesh.unit);
  }

  triangles({ first, end }) {
    return Array.from({ length: end - first }, (_, i) => this.mesh.triangles.slice(3 * (first + i), 3 * (first + i) + 3));
  }

  // The least X, Y and Z, and the greatest.
  boxOf({ first, end }) {
    const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    for (const index of this.mesh.triangles.slice(3 * first, 3 * end)) {
      this.point(index).forEach((value, i) => ([box[i], box[i + 3]] = [Math.min(box[i], value), Math.max(box[i + 3], value)]));
    }
    return box;
  }

  // The sides that only one of the face's triangles has, as pairs of indexes of points.
  border(face) {
    if (face.border) return face.border;
    const sides = new Map();
    for (const [a, b, c] of this.triangles(face)) {
      for (const [from, to] of [[a, b], [b, c], [c, a]]) {
        if (!sides.delete(`${to} ${from}`)) sides.set(`${from} ${to}`, [from, to]);
      }
    }
    return (face.border = [...sides.values()]);
  }

  static describe({ kind, origin, axis, sizes, outward }) {
    const along = axis.findIndex((value) => Math.abs(value) === 1);
    const [size, other] = sizes.map(short);
    const place = along < 0 ? ", slanted" : ` along ${"XYZ"[along]} at ${
      [0, 1, 2].filter((i) => i !== along).map((i) => `${"XYZ"[i]} ${short(origin[i])}`).join(", ")}`;
    return {
      plane: () => (along < 0 ? "slanted plane" : `plane at ${"XYZ"[along]} ${short(origin[along])}`),
      cylinder: () => `${outward ? "cylinder" : "bore"} Ø${short(2 * sizes[0])}${place}`,
      cone: () => `cone of ${size}°${place}`,
      sphere: () => `sphere R${size}`,
      torus: () => `torus R${size} on a circle of R${other}${place}`,
    }[kind]();
  }

  // Its faces and its edges that the other solid lacks, and the other's edges that it lacks.
  differencesFrom(other) {
    const surface = (face) => {
      const side = face.outward ? 1 : -1;
      return face.kind === "plane" ? face.axis.map((value) => short(side * value)).join() : `${face.kind} ${face.sizes.map(short)} ${side}`;
    };
    const theirs = other.faces.map((face) => ({ surface: surface(face), box: other.boxOf(face) }));
    const faces = this.faces.filter((face) => {
      const [own, box] = [surface(face), this.boxOf(face)];
      return !theirs.some((their) => their.surface === own && their.box.every((side, i) => Math.abs(side - box[i]) <= Model.SAME_BOX));
    });
    return { faces: new Set(faces), ownEdges: this.edgesOff(other), otherEdges: other.edgesOff(this) };
  }

  get segments() {
    const { edges } = this.mesh;
    return Array.from({ length: edges.length / 6 }, (_, i) => [edges.slice(6 * i, 6 * i + 3), edges.slice(6 * i + 3, 6 * i + 6)]);
  }

  // Most segments are the very same. The rest may still lie on an edge that is divided otherwise.
  edgesOff(other) {
    const key = (segment) => segment.map(String).sort().join(" ");
    const [own, theirs] = [this.segments, other.segments];
    const [ownKeys, theirKeys] = [own, theirs].map((segments) => new Set(segments.map(key)));
    const unmatched = theirs.filter((segment) => !ownKeys.has(key(segment))).map((ends) => new Shape(...ends));
    const isOnTheirs = (point) => unmatched.some((segment) => segment.distanceTo(point) <= Model.SAME_BOX);
    return own.filter((segment) => !theirKeys.has(key(segment)) && ![0.25, 0.75].every((t) => isOnTheirs(between(...segment, t))));
  }
}
