// Choosing a pixel of a recalling picture, to see its neuron in both networks.

import { h, setText } from "../base/dom.js";
import { NeuronDrawing } from "./neuron.js";

const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class Mechanism {
  constructor(kernel, screens, networks) {
    this.kernel = kernel;
    this.neuron = null;
    this.shape = [1, 1];
    this.wanted = null;
    this.parts = networks.map((name) => {
      const { canvas, element } = screens[name];
      const [drawing, ring, hint] = [new NeuronDrawing(name), h("span.dx-chosen", { hidden: true }), h("span.dx-hint")];
      canvas.after(ring);
      element.after(h("div.dx-cell", {}, drawing.element, hint));
      canvas.tabIndex = 0;
      canvas.setAttribute("role", "application");
      canvas.setAttribute("aria-description", "Point, tap or use the arrow keys to choose the neuron that is drawn.");
      for (const kind of ["pointermove", "pointerdown"]) canvas.addEventListener(kind, (event) => this.point(event));
      canvas.addEventListener("keydown", (event) => this.press(event));
      return { name, drawing, ring, hint };
    });
  }

  point({ target, clientX, clientY }) {
    const box = target.getBoundingClientRect();
    this.choose([(clientY - box.top) / box.height, (clientX - box.left) / box.width].map((share, side) => Math.floor(share * this.shape[side])));
  }

  press(event) {
    if (!ARROWS[event.key] || !this.neuron) return;
    event.preventDefault();
    this.choose(this.cellOf(this.wanted ?? this.neuron.index).map((at, side) => at + ARROWS[event.key][side]));
  }

  cellOf(index) {
    return [Math.floor(index / this.shape[1]), index % this.shape[1]];
  }

  /** Asks the kernel for one neuron at a time. Of the choices made meanwhile, only the latest is sent. */
  async choose(cell) {
    const [row, column] = cell.map((at, side) => Math.max(0, Math.min(this.shape[side] - 1, at)));
    const [busy, index] = [this.wanted != null, row * this.shape[1] + column];
    if (!this.neuron || (!busy && index === this.neuron.index)) return;
    this.wanted = index;
    if (busy) return;
    for (let asked = null; asked !== this.wanted;) {
      asked = this.wanted;
      await this.kernel.ask("neuron", { index: asked });
    }
    this.wanted = null;
  }

  take(neuron, shape) {
    this.neuron = neuron;
    this.shape = shape;
    const [row, column] = this.cellOf(neuron.index);
    for (const { name, ring, hint } of this.parts) {
      ring.hidden = false;
      Object.assign(ring.style, { top: `${(100 * (row + 0.5)) / shape[0]}%`, left: `${(100 * (column + 0.5)) / shape[1]}%` });
      setText(hint, name === "linear" ? `The circled neuron should be ${neuron.ink ? "on" : "off"}.` : "Point at a pixel to see its neuron.");
    }
  }

  draw(frame) {
    if (this.neuron) for (const { drawing } of this.parts) drawing.show(this.neuron, frame);
  }
}
