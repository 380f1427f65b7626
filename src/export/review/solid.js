// The shaded solid. It is rasterised here with a depth buffer, so the page needs no GPU.
// A mesh has flat lists of points, normals, triangles and edges, and fits in a sphere of radius `mesh.radius`.
class SolidView {
  static POSES = { "3D": [-0.6, 0.5], Front: [0, 0], Top: [0, Math.PI / 2], Right: [-Math.PI / 2, 0] };
  static MATERIAL = [132, 166, 208];
  static EDGE = [24, 34, 52];
  static LIGHT = [-0.36, 0.56, 0.75];

  constructor(canvas, poses) {
    Object.assign(this, { canvas, magnification: 1, shift: [0, 0] });
    [this.yaw, this.pitch] = SolidView.POSES["3D"];
    for (const [name, [yaw, pitch]] of Object.entries(SolidView.POSES)) {
      poses.appendChild(html("button", {}, name)).onclick = () => this.move({ yaw, pitch, magnification: 1, shift: [0, 0] });
    }
    const turn = (dx, dy) => ({ yaw: this.yaw + dx / 120, pitch: Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + dy / 120)) });
    const slide = (dx, dy) => ({ shift: [this.shift[0] + dx, this.shift[1] + dy] });
    onGestures(canvas,
      (dx, dy, event) => this.move((event.shiftKey ? slide : turn)(dx, dy)),
      (factor) => this.move({ magnification: Math.max(0.2, Math.min(50, this.magnification * factor)) }));
    new ResizeObserver(() => this.draw(2)).observe(canvas);
  }

  show(mesh) {
    this.mesh = mesh;
    this.draw(2);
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

  draw(samples) {
    const { canvas, mesh } = this;
    const [width, height] = [canvas.clientWidth * samples, canvas.clientHeight * samples];
    if (!mesh || !width || !height) return;
    const scale = (0.49 * Math.min(width, height) * this.magnification) / mesh.radius;
    const centre = [width / 2 + this.shift[0] * samples, height / 2 + this.shift[1] * samples, 0];
    const onScreen = (points) => this.turned(points).map((value, i) => centre[i % 3] + value * (i % 3 === 1 ? -scale : scale));
    const target = { image: new ImageData(width, height), depth: new Float32Array(width * height).fill(-Infinity), width, height };
    const [points, normals, edges] = [onScreen(mesh.points), this.turned(mesh.normals), onScreen(mesh.edges)];
    const [lx, ly, lz] = SolidView.LIGHT;
    const shades = Float32Array.from({ length: normals.length / 3 }, (_, i) => {
      const [x, y, z] = normals.subarray(3 * i, 3 * i + 3);
      return 0.72 + (0.48 * (x * lx + y * ly + z * lz)) / (Math.hypot(x, y, z) || 1);
    });
    for (let i = 0; i < mesh.triangles.length; i += 3) {
      SolidView.fill(target, points, shades, mesh.triangles[i], mesh.triangles[i + 1], mesh.triangles[i + 2]);
    }
    const slack = samples + 0.003 * scale * mesh.radius;
    for (let i = 0; i < edges.length; i += 6) SolidView.stroke(target, edges.subarray(i, i + 6), samples, slack);
    Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    context.putImageData(target.image, 0, 0);
    this.drawAxes(context, samples, height);
  }

  static fill({ image: { data }, depth, width, height }, points, shades, a, b, c) {
    const [ax, ay, az, bx, by, bz, cx, cy, cz] = [a, b, c].flatMap((i) => [points[3 * i], points[3 * i + 1], points[3 * i + 2]]);
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (area >= 0) return; // It faces away, since y runs down the screen.
    const [red, green, blue] = SolidView.MATERIAL;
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
        if (z <= depth[at]) continue;
        depth[at] = z;
        const shade = shades[a] + u * (shades[b] - shades[a]) + v * (shades[c] - shades[a]);
        data[4 * at] = red * shade;
        data[4 * at + 1] = green * shade;
        data[4 * at + 2] = blue * shade;
        data[4 * at + 3] = 255;
      }
    }
  }

  // An edge shows where it is no more than `slack` behind the farthest of the four pixels around it.
  static stroke({ image: { data }, depth, width, height }, [ax, ay, az, bx, by, bz], thickness, slack) {
    const steps = Math.ceil(Math.max(Math.abs(bx - ax), Math.abs(by - ay), 1));
    const colour = [...SolidView.EDGE, 255];
    for (let step = 0; step <= steps; step++) {
      const t = step / steps;
      const x = Math.floor(ax + t * (bx - ax)), y = Math.floor(ay + t * (by - ay));
      if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) continue;
      const around = [0, 1, width, width + 1].map((offset) => y * width + x + offset);
      const covered = around.map((at) => depth[at]).filter(Number.isFinite);
      if (covered.length && az + t * (bz - az) + slack < Math.min(...covered)) continue;
      for (const at of around.slice(0, thickness * thickness)) data.set(colour, 4 * at);
    }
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
