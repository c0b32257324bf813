// Draws a recorded frame on a canvas. The marks are described in replay/recording_renderer.py.
"use strict";

class ExplorerPicture {
  // With this many markers or more, one is drawn and then copied.
  static CLOUD = 200;

  static async load(recording) {
    const images = await Promise.all(recording.images.map(ExplorerPicture.#loadImage));
    return new ExplorerPicture(recording, images);
  }

  static #loadImage({webp}) {
    return new Promise((resolve, reject) => {
      const image = new Image();
      image.onload = () => resolve(image);
      image.onerror = () => reject(new Error("an image of the recording cannot be read"));
      image.src = `data:image/webp;base64,${webp}`;
    });
  }

  constructor(recording, images) {
    this.recording = recording;
    this.images = images;
    this.context = this.#sheet(recording.width, recording.height);
    this.screen = this.#sheet(recording.width, recording.height);
    this.canvas = this.screen.canvas;
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", recording.description);
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(this.canvas);
  }

  draw(frame) {
    const {context, recording} = this;
    context.fillStyle = "white";
    context.fillRect(0, 0, recording.width, recording.height);
    for (const [left, top, image] of recording.backgrounds[frame.background]) {
      context.drawImage(this.images[image], left, top);
    }
    for (const number of frame.marks) {
      const [kind, styleNumber, ...shape] = recording.marks[number];
      const style = recording.styles[styleNumber];
      context.save();
      context.globalAlpha = style.opacity;
      for (const outline of style.clips) context.clip(this.#path(outline, recording.units.path));
      if (kind === "path") this.#ink(context, this.#path(shape[0], recording.units.path), style);
      else if (kind === "markers") this.#markers(style, ...shape);
      else this.#row(...shape);
      context.restore();
    }
    this.#present();
  }

  // A browser that shrinks a canvas to less than half drops pixels, and thin strokes with them.
  #fit() {
    const {width, height} = this.recording;
    const wanted = Math.min(width, Math.ceil(2 * this.canvas.clientWidth * devicePixelRatio));
    if (wanted > 0 && wanted !== this.canvas.width) {
      this.canvas.width = wanted;
      this.canvas.height = Math.round(wanted * height / width);
      this.#present();
    }
  }

  #present() {
    this.screen.imageSmoothingQuality = "high";
    this.screen.drawImage(this.context.canvas, 0, 0, this.canvas.width, this.canvas.height);
  }

  #sheet(width, height) {
    return Object.assign(document.createElement("canvas"), {width, height}).getContext("2d");
  }

  #points(steps) {
    const points = [];
    let [x, y] = [0, 0];
    for (let k = 0; k < steps.length; k += 2) {
      x += steps[k];
      y += steps[k + 1];
      points.push([x, y]);
    }
    return points;
  }

  #path(outline, units) {
    const path = new Path2D();
    for (const stroke of outline) {
      const [[x0, y0], ...rest] = this.#points(stroke);
      path.moveTo(x0 / units, y0 / units);
      for (const [x, y] of rest) path.lineTo(x / units, y / units);
      const [x1, y1] = rest.at(-1);
      if (rest.length > 2 && x1 === x0 && y1 === y0) path.closePath();
    }
    return path;
  }

  #ink(context, path, style) {
    if (style.fill) {
      context.fillStyle = style.fill;
      context.fill(path);
    }
    if (style.stroke) {
      context.strokeStyle = style.stroke;
      context.lineWidth = style.width;
      context.lineCap = style.cap;
      context.lineJoin = style.join;
      context.lineDashOffset = style.dash_offset;
      context.setLineDash(style.dashes);
      context.stroke(path);
    }
  }

  // A marker's centre is the middle of its pixel.
  #markers(style, outline, steps) {
    const units = this.recording.units.marker;
    const path = this.#path(outline, units);
    const centres = this.#points(steps);
    if (centres.length < ExplorerPicture.CLOUD) {
      for (const [x, y] of centres) {
        this.context.setTransform(1, 0, 0, 1, x + 0.5, y + 0.5);
        this.#ink(this.context, path, style);
      }
      return;
    }
    const extents = outline.flatMap(stroke => this.#points(stroke).flat()).map(Math.abs);
    const reach = Math.ceil(Math.max(0, ...extents) / units + style.width) + 1;
    const one = this.#sheet(2 * reach, 2 * reach);
    one.translate(reach + 0.5, reach + 0.5);
    this.#ink(one, path, style);
    for (const [x, y] of centres) this.context.drawImage(one.canvas, x - reach, y - reach);
  }

  #row(left, top, numbers) {
    for (const number of numbers) {
      const {widths, heights} = this.recording.images[number];
      const stored = this.images[number];
      const image = widths ? this.#stretched(stored, widths, heights) : stored;
      this.context.drawImage(image, left, top);
      left += image.width;
    }
  }

  // Repeats each column, and then each row, as often as it was repeated when it was drawn.
  #stretched(image, widths, heights) {
    const sum = list => list.reduce((a, b) => a + b);
    const wide = this.#sheet(sum(widths), image.height);
    const whole = this.#sheet(sum(widths), sum(heights));
    wide.imageSmoothingEnabled = whole.imageSmoothingEnabled = false;
    let [x, y] = [0, 0];
    widths.forEach((width, k) => {
      wide.drawImage(image, k, 0, 1, image.height, x, 0, width, image.height);
      x += width;
    });
    heights.forEach((height, k) => {
      whole.drawImage(wide.canvas, 0, k, x, 1, 0, y, x, height);
      y += height;
    });
    return whole.canvas;
  }
}
