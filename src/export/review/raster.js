// Triangles and edges drawn with a depth buffer, so that the page needs no GPU. Points are flat lists of
// x and y in pixels, and z toward the viewer.
class Raster {
  static NOTHING = -1;
  // Where the solid is cut open, the eye meets the back of a face, and that is where the material is cut.
  static CUT = -2;
  static EDGE = [24, 34, 52, 255];
  static HATCHING = [[222, 226, 232, 255], [104, 116, 134, 255]];

  // `cut` is [a, b, c, d], or null. All that lies where ax + by + cz + d > 0 is left out.
  constructor(width, height, cut) {
    Object.assign(this, { width, height, cut, image: new ImageData(width, height) });
    this.depth = new Float32Array(width * height).fill(-Infinity);
    this.faces = new Int32Array(width * height).fill(Raster.NOTHING);
  }

  isCutAway(x, y, z) {
    const { cut } = this;
    return cut !== null && cut[0] * x + cut[1] * y + cut[2] * z + cut[3] > 0;
  }

  fill(points, shades, corners, face, [red, green, blue]) {
    const { image: { data }, depth, faces, width, height } = this;
    const [a, b, c] = corners;
    const [ax, ay, az, bx, by, bz, cx, cy, cz] = corners.flatMap((i) => [points[3 * i], points[3 * i + 1], points[3 * i + 2]]);
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    const isBack = area > 0; // Since y runs down the screen.
    if (area === 0 || (isBack && !this.cut)) return;
    const sides = [[ax, ay, bx, by], [bx, by, cx, cy], [cx, cy, ax, ay]];
    const lastRow = Math.min(height - 1, Math.max(ay, by, cy));
    for (let y = Math.max(0, Math.ceil(Math.min(ay, by, cy))); y <= lastRow; y++) {
      let from = Infinity, to = -Infinity;
      for (const [px, py, qx, qy] of sides) {
        if (py === qy || (y - py) * (y - qy) > 0) continue;
        const x = px + ((y - py) * (qx - px)) / (qy - py);
        from = Math.min(from, x - 1e-3);
        to = Math.max(to, x + 1e-3);
      }
      for (let x = Math.max(0, Math.ceil(from)); x <= to && x < width; x++) {
        const u = ((x - ax) * (cy - ay) - (y - ay) * (cx - ax)) / area;
        const v = ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / area;
        const z = az + u * (bz - az) + v * (cz - az);
        const at = y * width + x;
        // Along an outline the front and the back are equally near, and the front must win.
        const nearness = isBack ? z - 0.1 : z;
        if (nearness <= depth[at] || this.isCutAway(x, y, z)) continue;
        depth[at] = nearness;
        faces[at] = isBack ? Raster.CUT : face;
        const shade = shades[a] + u * (shades[b] - shades[a]) + v * (shades[c] - shades[a]);
        data[4 * at] = red * shade;
        data[4 * at + 1] = green * shade;
        data[4 * at + 2] = blue * shade;
        data[4 * at + 3] = 255;
      }
    }
  }

  // Hatches the cut, and brings it forward to its plane so that it hides the edges behind it.
  close(samples) {
    const { image: { data }, depth, faces, width, cut } = this;
    // Behind an inner corner, single pixels of a front win that should not.
    for (let at = 0; cut && at < faces.length; at++) {
      if (faces[at] === Raster.CUT || faces[at] === Raster.NOTHING) continue;
      if ([1, width].some((step) => faces[at - step] === Raster.CUT && faces[at + step] === Raster.CUT)) faces[at] = Raster.CUT;
    }
    for (let at = 0; cut && at < faces.length; at++) {
      if (faces[at] !== Raster.CUT) continue;
      const [x, y] = [at % width, Math.floor(at / width)];
      const isRim = [-samples, samples, -width * samples, width * samples].some((step) => faces[at + step] !== Raster.CUT);
      data.set(isRim ? Raster.EDGE : Raster.HATCHING[Number((x + y) % (9 * samples) < samples)], 4 * at);
      if (cut[2] > 1e-6) depth[at] = -(cut[0] * x + cut[1] * y + cut[3]) / cut[2];
    }
  }

  // A point shows where it is no more than `slack` behind the farthest of the four pixels around it.
  shows(x, y, z, slack) {
    const { depth, width, height } = this;
    if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1 || this.isCutAway(x, y, z)) return false;
    const at = Math.floor(y) * width + Math.floor(x);
    const covered = [0, 1, width, width + 1].map((offset) => depth[at + offset]).filter(Number.isFinite);
    return !covered.length || z + slack >= Math.min(...covered);
  }

  stroke([ax, ay, az, bx, by, bz], thickness, slack) {
    const { image: { data }, width } = this;
    const steps = Math.ceil(Math.max(Math.abs(bx - ax), Math.abs(by - ay), 1));
    const offsets = [0, 1, width, width + 1].slice(0, thickness * thickness);
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      const x = ax + t * (bx - ax), y = ay + t * (by - ay);
      if (!this.shows(x, y, az + t * (bz - az), slack)) continue;
      for (const offset of offsets) data.set(Raster.EDGE, 4 * (Math.floor(y) * width + Math.floor(x) + offset));
    }
  }

  // A copy of the image in which the faces that `isLit` marks take on a colour.
  tinted(isLit, colour) {
    const copy = new ImageData(this.image.data.slice(), this.width);
    for (let at = 0; at < this.faces.length; at++) {
      if (this.faces[at] < 0 || !isLit[this.faces[at]]) continue;
      for (let i = 0; i < 3; i++) copy.data[4 * at + i] = 0.25 * copy.data[4 * at + i] + 0.75 * colour[i];
    }
    return copy;
  }
}
