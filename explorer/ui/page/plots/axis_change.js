// When an axis changes, its label says so for a moment, and the plot outlines the range that it had before.

import { h, svg } from "../base/dom.js";

const SHOWN_MS = 2500;

export class AxisChange {
  constructor(figure) {
    this.figure = figure;
    this.before = null; // [low, high] of x and of y
    this.timer = 0;
    this.outline = svg("rect", { class: "dx-old-range", visibility: "hidden" });
    this.notes = ["x", "y"].map(() => h("span.dx-axis-note", { hidden: true })); // each follows its axis's label
  }

  /** `old` is what the card drew last on the same panel, if anything. */
  compare(old, plot) {
    const identity = ({ name, axes }) => String([name, axes.map(([label]) => label)]);
    const drawn = old && (old.curves.length || old.bar) && old.axes[0][0];
    if (!drawn || identity(old) !== identity(plot)) return this.clear();
    // The axes themselves also lose their padding when a map arrives, which is no change to announce.
    if (String(old.ranges) === String(plot.ranges)) return;
    this.before ??= old.axes.map(([, low, high]) => [low, high]);
    const extended = plot.axes.map(([, low, high], side) => low < this.before[side][0] || high > this.before[side][1]);
    plot.axes.forEach(([, ...ends], side) => {
      this.notes[side].hidden = String(ends) === String(this.before[side]);
      this.notes[side].textContent = extended[side] ? "extended" : "shortened";
    });
    this.outline.setAttribute("visibility", extended.includes(true) ? "visible" : "hidden");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.clear(), SHOWN_MS);
    this.place();
  }

  place() {
    const { figure, before } = this;
    if (!before) return;
    const corner = (end) => figure.place(figure.ranges.map(([low, high], side) => Math.max(low, Math.min(high, before[side][end]))));
    const [[left, bottom], [right, top]] = [corner(0), corner(1)];
    const box = { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
    for (const [name, value] of Object.entries(box)) this.outline.setAttribute(name, String(value));
  }

  clear() {
    if (!this.before) return;
    this.before = null;
    this.outline.setAttribute("visibility", "hidden");
    for (const note of this.notes) note.hidden = true;
  }
}
