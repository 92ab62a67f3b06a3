// Draws the wall into a plain canvas with a depth buffer, since remote desktops often have no WebGL.

/** From cold to hot, and ever lighter, so that it also prints in grey. */
const heatColours = [[28, 24, 96], [96, 36, 156], [176, 50, 132], [232, 96, 72], [252, 164, 44], [250, 240, 110]];

const palette = Array.from({length: 256}, (_, step) => {
  const at = step / 256 * (heatColours.length - 1);
  const [from, to] = heatColours.slice(Math.floor(at));
  return from.map((part, k) => part + (at % 1) * (to[k] - part));
});

function showScale(low, high, unit) {
  select("#scale").style.background = `linear-gradient(to right, ${heatColours.map((colour) => `rgb(${colour})`)})`;
  select("#ticks").replaceChildren();
  for (let k = 0; k <= 4; ++k) add(select("#ticks"), "span", figure(low + k / 4 * (high - low)) + (k === 4 ? ` [${unit}]` : ""));
}

class VehicleView {
  /** `onPoint` hears of the value and the position under the pointer. */
  constructor(canvas, mesh, probes, onPoint) {
    Object.assign(this, {canvas, mesh, probes, onPoint});
    this.reset();
    canvas.onpointerdown = (event) => canvas.setPointerCapture(event.pointerId);
    canvas.onpointermove = (event) => {
      if (!event.buttons) return this.point(event);
      if (!event.shiftKey) return this.turn(0.008 * event.movementX, 0.008 * event.movementY);
      this.shift = [this.shift[0] + event.movementX / canvas.clientWidth, this.shift[1] + event.movementY / canvas.clientWidth];
      this.redraw();
    };
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas) return;  // Until it is clicked, the page scrolls.
      event.preventDefault();
      const factor = Math.exp(-0.002 * event.deltaY);
      const pointer = [event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2];
      this.shift = this.shift.map((part, k) => factor * part + (1 - factor) * pointer[k] / canvas.clientWidth);
      this.zoom *= factor;
      this.redraw();
    };
    canvas.onkeydown = (event) => {
      const step = {ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1]}[event.key];
      if (!step) return;
      event.preventDefault();
      this.turn(...step);
    };
    canvas.ondblclick = () => {
      this.reset();
      this.redraw();
    };
    addEventListener("resize", () => this.redraw());
  }

  reset() {
    Object.assign(this, {yaw: 0.6, pitch: -0.3, zoom: 1, shift: [0, 0], fit: 0, marked: null});
  }

  /** Rings a place, and turns it to the reader: as little from the first view as leaves nothing in front of it. */
  mark(position) {
    const {points, normals} = this.mesh;
    const normal = normals[cheapest(points, (point) => Math.hypot(...point.map((part, k) => part - position[k])))];
    this.reset();
    const first = this.axes()[2];
    for (const weight of [0.5, 1.5, 4, 100]) {
      const into = first.map((part, k) => part - weight * normal[k]);
      Object.assign(this, {yaw: Math.atan2(into[0], into[1]), pitch: -Math.atan2(into[2], Math.hypot(into[0], into[1])), fit: 0, marked: position});
      this.draw();
      if (dot(this.axes()[2], normal) < -0.2 && !this.hides(position)) break;
    }
  }

  hides(position) {
    const [x, y, depth] = this.project(position);
    return depth > this.depths[Math.round(y) * this.canvas.width + Math.round(x)] + 0.02 * this.mesh.size;
  }

  turn(yaw, pitch) {
    this.yaw += yaw;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + pitch));
    this.redraw();
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      this.draw();
    });
  }

  colour(values, low, high) {
    Object.assign(this, {values, low, high});
    this.draw();
  }

  /** The directions to the right, upwards and into the screen. */
  axes() {
    const [cy, sy, cp, sp] = [Math.cos(this.yaw), Math.sin(this.yaw), Math.cos(this.pitch), Math.sin(this.pitch)];
    return [[cy, -sy, 0], [sy * sp, cy * sp, cp], [sy * cp, cy * cp, -sp]];
  }

  draw() {
    const {canvas, mesh} = this;
    this.sharpness = Math.max(1.5, Math.min(devicePixelRatio, 2));
    const width = canvas.width = Math.max(1, Math.round(this.sharpness * canvas.clientWidth));
    const height = canvas.height = Math.max(1, Math.round(this.sharpness * canvas.clientHeight));
    const axes = this.axes();
    const middle = axes.map((axis) => dot(mesh.centre, axis));
    const seen = (point) => axes.map((axis, k) => dot(point, axis) - middle[k]);
    this.fit ||= 0.46 / mesh.points.map(seen).reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y) * width / height), 0);
    const scale = this.fit * this.zoom * width;
    const project = this.project = (point) => {
      const [x, y, depth] = seen(point);
      return [(0.5 + this.shift[0]) * width + scale * x, 0.5 * height + this.shift[1] * width - scale * y, depth];
    };
    const context = canvas.getContext("2d");
    const image = context.createImageData(width, height);
    this.depths = new Float32Array(width * height).fill(Infinity);
    this.shown = new Float32Array(width * height);
    const spots = mesh.points.map(project);
    const facing = mesh.normals.map((normal) => dot(normal, axes[2]));
    for (const triangle of mesh.triangles) this.fill(image, triangle, spots, facing);
    context.putImageData(image, 0, 0);
    this.positionAt = (column, row) => {
      const view = [(column - (0.5 + this.shift[0]) * width) / scale, (0.5 * height + this.shift[1] * width - row) / scale,
                    this.depths[row * width + column]];
      return mesh.centre.map((part, k) => part + dot(view, axes.map((axis) => axis[k])));
    };
    this.annotate(context, axes, project);
    this.onDraw?.();
  }

  fill({data, width, height}, [i, j, k], spots, facing) {
    const [a, b, c] = [spots[i], spots[j], spots[k]];
    const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1]);
    if (!area) return;
    const behind = facing[i] + facing[j] + facing[k] > 0 ? 1e-4 * this.mesh.size : 0;  // A plate's two sides coincide.
    const right = Math.min(width - 1, Math.max(a[0], b[0], c[0]));
    const bottom = Math.min(height - 1, Math.max(a[1], b[1], c[1]));
    const {values, depths, low} = this;
    const steps = 255 / (this.high - low || 1);
    for (let y = Math.max(0, Math.ceil(Math.min(a[1], b[1], c[1]))); y <= bottom; ++y) {
      for (let x = Math.max(0, Math.ceil(Math.min(a[0], b[0], c[0]))); x <= right; ++x) {
        const v = ((x - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (y - a[1])) / area;
        const w = ((b[0] - a[0]) * (y - a[1]) - (x - a[0]) * (b[1] - a[1])) / area;
        const u = 1 - v - w;
        const pixel = y * width + x;
        const depth = u * a[2] + v * b[2] + w * c[2] + behind;
        if (u < -1e-9 || v < -1e-9 || w < -1e-9 || depth >= depths[pixel]) continue;
        depths[pixel] = depth;
        const value = this.shown[pixel] = u * values[i] + v * values[j] + w * values[k];
        const colour = palette[Math.max(0, Math.min(255, Math.round((value - low) * steps)))];
        const light = 0.68 + 0.32 * Math.abs(u * facing[i] + v * facing[j] + w * facing[k]);
        for (let part = 0; part < 3; ++part) data[4 * pixel + part] = light * colour[part];
        data[4 * pixel + 3] = 255;
      }
    }
  }

  annotate(context, axes, project) {
    const em = 13 * this.sharpness;
    Object.assign(context, {font: `${em}px sans-serif`, textBaseline: "middle", lineJoin: "round", fillStyle: "#1c2330"});
    const label = (text, x, y) => {
      Object.assign(context, {strokeStyle: "#fff", lineWidth: em / 4});
      context.strokeText(text, x, y);
      context.fillText(text, x, y);
    };
    const corner = [4 * em, this.canvas.height - 4 * em];
    [..."xyz"].forEach((name, k) => {
      const along = (length) => [corner[0] + length * axes[0][k], corner[1] - length * axes[1][k]];
      Object.assign(context, {strokeStyle: "#5a6474", lineWidth: em / 12, textAlign: "center"});
      context.stroke(new Path2D(`M${corner} L${along(2.4 * em)}`));
      label(name, ...along(3.1 * em));
    });
    context.textAlign = "left";
    for (const {name, position} of this.probes) {
      const [x, y] = project(position);
      if (!this.hides(position)) label(`● ${name}`, x - context.measureText("●").width / 2, y);
    }
    for (const [ink, width] of this.marked ? [["#fff", 0.5], ["#00b4e6", 0.26]] : []) {
      Object.assign(context, {strokeStyle: ink, lineWidth: width * em});
      context.setLineDash(this.hides(this.marked) ? [em / 2, em / 2] : []);
      context.beginPath();
      context.arc(...project(this.marked).slice(0, 2), 1.3 * em, 0, 2 * Math.PI);
      context.stroke();
    }
  }

  point(event) {
    const [column, row] = [event.offsetX, event.offsetY].map((part) => Math.round(part * this.sharpness));
    const pixel = row * this.canvas.width + column;
    this.onPoint(this.depths[pixel] < Infinity ? {value: this.shown[pixel], position: this.positionAt(column, row)} : null);
  }
}
