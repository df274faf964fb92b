// Drawing on a picture or on the cue.

import { INKS, paint, PAPER } from "../film/pixels.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

/**
 * A canvas to draw on by mouse, finger or keys. `pixels` holds "#", "." or " " for what lies under it.
 * Only the `stroke` is committed, because the kernel may have gone on to another picture than the one shown.
 */
export class Sketch {
  pixels = [];
  stroke = [];
  under = null;
  shape = null;
  from = null;
  cursor = [0, 0];
  byKeys = false;

  constructor(screen, name, tools, commit) {
    this.canvas = screen.canvas;
    this.tools = tools;
    this.commit = commit;
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.classList.add("dx-sketch");
    canvas.setAttribute("role", "application");
    canvas.setAttribute("aria-label", `${name}. Drag to draw, or move with the arrow keys and draw with the space bar.`);
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || !this.pixels.length) return;
      canvas.setPointerCapture(event.pointerId);
      this.byKeys = false;
      this.strokeTo(this.cellAt(event));
    });
    canvas.addEventListener("pointermove", (event) => this.from && this.strokeTo(this.cellAt(event)));
    canvas.addEventListener("lostpointercapture", () => this.finish());
    canvas.addEventListener("keydown", (event) => this.press(event));
    canvas.addEventListener("blur", () => {
      this.byKeys = false;
      if (this.pixels.length) this.draw();
    });
  }

  show(shape, pixels, under = () => 0) {
    if (this.from && String(shape) !== String(this.shape)) return;
    Object.assign(this, { shape, pixels: [...pixels.padEnd(shape[0] * shape[1])], under });
    this.draw();
  }

  cellAt({ clientX, clientY }) {
    const box = this.canvas.getBoundingClientRect();
    return [(clientY - box.top) / box.height, (clientX - box.left) / box.width]
      .map((share, side) => Math.floor(share * this.shape[side]));
  }

  /** A fast hand skips cells, so the whole line since the last event is inked. */
  strokeTo(to) {
    const from = this.from ?? to;
    const steps = Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]), 1);
    const [rows, columns] = this.shape;
    const { width, ink } = this.tools();
    for (let step = 0; step <= steps; step++) {
      const [top, left] = [0, 1].map((side) => Math.round(from[side] + ((to[side] - from[side]) * step) / steps) - ((width - 1) >> 1));
      for (let row = Math.max(top, 0); row < Math.min(top + width, rows); row++) {
        for (let column = Math.max(left, 0); column < Math.min(left + width, columns); column++) {
          this.stroke[row * columns + column] = ink;
        }
      }
    }
    this.from = to;
    this.draw();
  }

  finish() {
    if (!this.from) return;
    const { pixels, stroke } = this;
    Object.assign(this, { from: null, stroke: [], pixels: pixels.map((pixel, at) => stroke[at] ?? pixel) });
    this.commit(pixels.map((_, at) => stroke[at] ?? " ").join(""));
  }

  press(event) {
    const move = ARROWS[event.key];
    if (!this.pixels.length || (!move && event.key !== " " && event.key !== "Enter")) return;
    event.preventDefault();
    this.byKeys = true;
    this.cursor = this.cursor.map((at, side) => Math.max(0, Math.min(this.shape[side] - 1, at + (move?.[side] ?? 0))));
    if (move) return this.draw();
    this.strokeTo(this.cursor);
    this.finish();
  }

  draw() {
    const cursor = this.byKeys ? this.cursor[0] * this.shape[1] + this.cursor[1] : -1;
    paint(this.canvas, this.shape, (pixel) => {
      const mark = this.stroke[pixel] ?? this.pixels[pixel];
      const inked = mark === " " ? this.under(pixel) : mark === "#";
      return pixel === cursor ? INKS.cursor : inked ? INKS.picture : PAPER;
    });
  }
}
