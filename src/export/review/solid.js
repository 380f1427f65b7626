// The shaded solid, which can be turned and cut open.
class SolidView {
  static POSES = { "3D": [-0.6, 0.5], Front: [0, 0], Top: [0, Math.PI / 2], Right: [-Math.PI / 2, 0] };
  static MATERIAL = [132, 166, 208];
  static DIFFERING = [232, 112, 156];
  static POINTED = [255, 170, 50];
  static LIGHT = [-0.36, 0.56, 0.75];
  // How near to a corner the pointer must be.
  static REACH_PIXELS = 9;

  constructor(canvas) {
    Object.assign(this, { canvas, magnification: 1, shift: [0, 0], cutAxis: -1, lit: [], spots: [] });
    [this.yaw, this.pitch] = SolidView.POSES["3D"];
    for (const [name, [yaw, pitch]] of Object.entries(SolidView.POSES)) {
      byId("poses").appendChild(html("button", {}, name)).onclick = () => this.move({ yaw, pitch, magnification: 1, shift: [0, 0] });
    }
    byId("cut").onclick = () => {
      const cutAxis = ((this.cutAxis + 2) % 4) - 1;
      Object.assign(byId("cut"), { textContent: `Cut ${"XYZ"[cutAxis] ?? ""}`, ariaPressed: cutAxis >= 0 });
      byId("depth").hidden = cutAxis < 0;
      this.move({ cutAxis });
    };
    byId("depth").oninput = () => this.move({});
    const turn = (dx, dy) => ({ yaw: this.yaw + dx / 120, pitch: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + dy / 120)) });
    const slide = (dx, dy) => ({ shift: [this.shift[0] + dx, this.shift[1] + dy] });
    onGestures(canvas, {
      drag: (dx, dy, event, start) => this.move((event.shiftKey || start.button ? slide : turn)(dx, dy)),
      release: (event, start, isClick) => isClick && this.onClick?.(event),
      zoom: (factor) => this.move({ magnification: Math.max(0.2, Math.min(50, this.magnification * factor)) }),
    });
    new ResizeObserver(() => this.draw(2)).observe(canvas);
  }

  // `differences` are those from a rival, if there is one.
  show(model, differences) {
    Object.assign(this, { model, differences, lit: [], spots: [], raster: null });
    this.draw(2);
  }

  // Lights up faces, and marks points that are given in millimetres.
  point(lit, spots = []) {
    const same = (a, b) => a.length === b.length && a.every((item, i) => item === b[i]);
    if (same(lit, this.lit) && same(spots, this.spots)) return;
    Object.assign(this, { lit, spots });
    this.paint();
  }

  // Coarse while it moves, and smooth once it rests.
  move(change) {
    Object.assign(this, change);
    cancelAnimationFrame(this.frame);
    clearTimeout(this.rest);
    this.frame = requestAnimationFrame(() => this.draw(1));
    this.rest = setTimeout(() => this.draw(2), 120);
  }

  // From the part's axes (Z up, seen from -Y) to right, up and toward the viewer.
  turned(vectors) {
    const [cy, sy, cp, sp] = [Math.cos(this.yaw), Math.sin(this.yaw), Math.cos(this.pitch), Math.sin(this.pitch)];
    const result = new Float32Array(vectors.length);
    for (let i = 0; i < vectors.length; i += 3) {
      const away = vectors[i] * sy + vectors[i + 1] * cy;
      result[i] = vectors[i] * cy - vectors[i + 1] * sy;
      result[i + 1] = vectors[i + 2] * cp + away * sp;
      result[i + 2] = vectors[i + 2] * sp - away * cp;
    }
    return result;
  }

  onScreen(points) {
    const { origin, scale } = this;
    return this.turned(points).map((value, i) => origin[i % 3] + value * (i % 3 === 1 ? -scale : scale));
  }

  // It is always the side toward the viewer that is cut away.
  cuttingPlane() {
    const { cutAxis, model: { box }, origin, scale } = this;
    if (cutAxis < 0) return null;
    const [x, y, z] = this.turned([0, 1, 2].map((i) => Number(i === cutAxis)));
    // A little off the round figures, where faces lie.
    const level = box[cutAxis] + byId("depth").valueAsNumber * (box[cutAxis + 3] - box[cutAxis]) + 2.5;
    return [x, -y, z, y * origin[1] - x * origin[0] - level * scale].map((term) => (z < 0 ? -term : term));
  }

  draw(samples) {
    const { canvas, model } = this;
    const [width, height] = [canvas.clientWidth * samples, canvas.clientHeight * samples];
    if (!model || !width || !height) return;
    const { mesh } = model;
    this.scale = (0.49 * Math.min(width, height) * this.magnification) / mesh.radius;
    this.origin = [width / 2 + this.shift[0] * samples, height / 2 + this.shift[1] * samples, 0];
    const raster = new Raster(width, height, this.cuttingPlane());
    const [points, normals, edges] = [this.onScreen(mesh.points), this.turned(mesh.normals), this.onScreen(mesh.edges)];
    const [lx, ly, lz] = SolidView.LIGHT;
    const shades = Float32Array.from({ length: normals.length / 3 }, (_, i) => {
      const [x, y, z] = normals.subarray(3 * i, 3 * i + 3);
      return 0.72 + (0.48 * (x * lx + y * ly + z * lz)) / (Math.hypot(x, y, z) || 1);
    });
    model.faces.forEach((face, i) => {
      const colour = this.differences?.faces.has(face) ? SolidView.DIFFERING : SolidView.MATERIAL;
      for (const corners of model.triangles(face)) raster.fill(points, shades, corners, i, colour);
    });
    raster.close(samples);
    const slack = samples + 0.003 * this.scale * mesh.radius;
    for (let i = 0; i < edges.length; i += 6) raster.stroke(edges.subarray(i, i + 6), samples, slack);
    Object.assign(this, { raster, samples, slack });
    this.paint();
  }

  // What is pointed at, and what differs from a rival, shows through the material.
  paint() {
    const { canvas, raster, model, lit, samples, differences } = this;
    if (!raster) return;
    Object.assign(canvas, { width: raster.width, height: raster.height });
    const context = canvas.getContext("2d");
    context.putImageData(lit.length ? raster.tinted(model.faces.map((face) => lit.includes(face)), SolidView.POINTED) : raster.image, 0, 0);
    const trace = (segments, colour, dashes = []) => {
      const ends = this.onScreen(segments.flat(2));
      context.beginPath();
      for (let i = 0; i < ends.length; i += 6) {
        if (ends[i] !== ends[i - 3] || ends[i + 1] !== ends[i - 2]) context.moveTo(ends[i], ends[i + 1]);
        context.lineTo(ends[i + 3], ends[i + 4]);
      }
      Object.assign(context, { strokeStyle: colour, lineWidth: 1.5 * samples });
      context.setLineDash(dashes.map((length) => length * samples));
      context.stroke();
    };
    trace(differences?.otherEdges ?? [], "#5b2a86", [4, 3]);
    trace(differences?.ownEdges ?? [], "#c2185b");
    trace(lit.flatMap((face) => model.border(face)).map((side) => side.map((index) => model.point(index))), "#d97400");
    const spots = this.spots.map((spot) => model.fromMillimetres(spot));
    trace(spots.length === 2 ? [spots] : [], "#d97400");
    for (const [x, y] of spots.map((spot) => this.onScreen(spot))) {
      context.fillStyle = "#d97400";
      context.fill(new Path2D(`M${x - 4 * samples} ${y - 4 * samples}h${8 * samples}v${8 * samples}h${-8 * samples}z`));
    }
    this.drawAxes(context, samples, raster.height);
  }

  pixelOf(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map((value) => Math.floor(value * this.samples));
  }

  faceAt(event) {
    const [x, y] = this.pixelOf(event);
    return this.raster ? this.model.faces[this.raster.faces[y * this.raster.width + x]] : undefined;
  }

  cornerAt(event) {
    const pointer = this.pixelOf(event);
    return this.model.mesh.corners
      .map((corner) => ({ corner, shown: [...this.onScreen(this.model.fromMillimetres(corner))] }))
      .map((entry) => ({ ...entry, gap: distance(pointer, entry.shown) }))
      .filter(({ shown, gap }) => gap <= SolidView.REACH_PIXELS * this.samples && this.raster.shows(...shown, 2 * this.slack))
      .sort((a, b) => a.gap - b.gap)[0]?.corner;
  }

  drawAxes(context, samples, height) {
    const axes = this.turned([1, 0, 0, 0, 1, 0, 0, 0, 1]);
    context.setTransform(samples, 0, 0, samples, 42 * samples, height - 42 * samples);
    Object.assign(context, { font: "11px sans-serif", textAlign: "center", textBaseline: "middle", lineWidth: 1.5 });
    ["#c23b3b", "#2f8a4c", "#2f5fc4"].forEach((colour, i) => {
      const [x, y] = [axes[3 * i], -axes[3 * i + 1]];
      context.strokeStyle = context.fillStyle = colour;
      context.stroke(new Path2D(`M0 0L${22 * x} ${22 * y}`));
      if (Math.hypot(x, y) > 0.1) context.fillText("XYZ"[i], 31 * x, 31 * y);
    });
  }
}
