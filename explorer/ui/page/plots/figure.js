// A bqplot figure in a box: its size, its zoom, and the way between pixels and values.
// On a log axis, the values here are logarithms. Only `trueValues` and `trueZoom` undo that.

import { embed, release } from "../base/embedding.js";
import { logTicks, ticks } from "./ticks.js";

const PLAIN_FONT_PX = 14;
const MOST_ZOOM = { curves: 1000, map: 8 };

export class Figure {
  /** `onChange` is called when what lies over the figure must move. */
  constructor(model, figureId, holder, onChange) {
    this.holder = holder;
    this.onChange = onChange;
    this.plot = null;
    this.clip = "";
    this.zoomed = null; // [low, high] of x and of y
    this.size = [1, 1];
    this.loaded = embed(model, figureId, holder).then((view) => {
      this.view = view;
      // The curves arrive in a message of their own, which may be the only one or the later one.
      view.listenTo(this.mark("LinesModel"), "change:x change:y", () => this.onChange());
      // bqplot itself waits 300 ms after a resize, which shows at every change of panel.
      this.watcher = new ResizeObserver(() => this.fit());
      this.watcher.observe(holder);
    });
  }

  /** bqplot draws for 14px type; a viewBox scales that to the card's type, and to paper. */
  fit() {
    const { holder, view } = this;
    if (!holder.offsetWidth || matchMedia("print").matches) return;
    const scale = parseFloat(getComputedStyle(holder).fontSize) / PLAIN_FONT_PX;
    this.size = [holder.offsetWidth, holder.offsetHeight].map((side) => Math.round(side / scale));
    holder.style.setProperty("--ratio", this.size.join(" / "));
    const { width, height } = getComputedStyle(holder);
    holder.style.setProperty("--box-width", width);
    holder.style.setProperty("--box-height", height);
    holder.style.setProperty("--width", `${this.size[0]}px`);
    holder.style.setProperty("--height", `${this.size[1]}px`);
    for (const drawing of holder.querySelectorAll(":scope > svg, .bqplot > svg")) drawing.setAttribute("viewBox", `0 0 ${this.size.join(" ")}`);
    Object.assign(view, { visible: true }).relayout();
    this.onChange();
  }

  show(plot) {
    if (this.zoomed && String([plot.name, plot.start, plot.axes]) !== String([this.plot.name, this.plot.start, this.plot.axes])) {
      this.plot = plot;
      this.zoomTo(null);
    }
    this.plot = plot;
    const corners = plot.outline?.map(([across, down]) => `${100 * across}% ${100 * down}%`);
    const clip = corners ? `polygon(${corners}) fill-box` : "";
    if (clip !== this.clip) this.holder.style.setProperty("--outline", (this.clip = clip));
  }

  get whole() {
    return this.plot.axes.map(([, low, high]) => [low, high]);
  }

  get ranges() {
    return this.zoomed ?? this.whole;
  }

  trueValues(values) {
    return values.map((value, side) => (this.plot.logs[side] ? 10 ** value : value));
  }

  /** The zoomed ranges of x and y for an export, or null. */
  get trueZoom() {
    if (!this.zoomed) return null;
    const [low, high] = [0, 1].map((end) => this.trueValues(this.zoomed.map((range) => range[end])));
    const ends = (side) => [low[side], high[side]].map((value) => Number(value.toPrecision(7)));
    return { x: ends(0), y: ends(1) };
  }

  /** The places of the low and the high end of x and of y, in the viewBox. */
  get frame() {
    const { left, right, top, bottom } = this.plot.margin;
    return [[left, this.size[0] - right], [this.size[1] - bottom, top]];
  }

  place(values) {
    const { frame, ranges } = this;
    return values.map((value, side) => rescale(value, ranges[side], frame[side]));
  }

  valuesAt(place) {
    const { frame, ranges } = this;
    return place.map((at, side) => rescale(at, frame[side], ranges[side]));
  }

  placeOf({ clientX, clientY }) {
    const box = this.holder.getBoundingClientRect();
    return [((clientX - box.left) / box.width) * this.size[0], ((clientY - box.top) / box.height) * this.size[1]];
  }

  holds(values) {
    return values.every((value, side) => value >= this.ranges[side][0] && value <= this.ranges[side][1]);
  }

  mark(kind) {
    return this.view?.model.get("marks").find((mark) => mark.name === kind);
  }

  /** Each curve's x and y, with NaN for gaps. */
  curves() {
    const [x, y] = ["x", "y"].map((side) => this.mark("LinesModel")?.get(side) ?? []);
    return typeof y[0] === "number" ? [[x, y]] : Array.from(y, (row, index) => [x[index], row]);
  }

  /** The map's cell centres, and its values by row. */
  cells() {
    const heat = this.mark("HeatMapModel");
    if (!this.plot.bar || !heat?.get("visible")) return null;
    const [x, y] = ["x", "y"].map((name, side) => Array.from(heat.get(name), (share) => rescale(share, [0, 1], this.whole[side])));
    const valueOf = (level) => (level < 0 ? NaN : rescale(level, [0, 1], this.plot.bar.range));
    // A cell outside the outline only borrows its colour, to fill the outline.
    const { outline } = this.plot;
    const shows = (row, column) => !outline || encloses(outline, [shareOfPicture(x, column), 1 - shareOfPicture(y, row)]);
    return { x, y, value: (row, column) => valueOf(shows(row, column) ? heat.get("color")[row][column] : 0) };
  }

  zoomBy(factor, centre) {
    const ranges = this.ranges.map(([low, high], side) => {
      const at = centre?.[side] ?? (low + high) / 2;
      return [at + (low - at) / factor, at + (high - at) / factor];
    });
    this.zoomTo(ranges);
  }

  /** Only the page's copy of the scales changes, so the kernel is not asked. Null shows the whole. */
  zoomTo(ranges) {
    const { whole } = this;
    const kept = ranges?.map(([low, high], side) => {
      const [first, last] = whole[side];
      const span = Math.min(last - first, Math.max(high - low, (last - first) / MOST_ZOOM[this.plot.bar ? "map" : "curves"]));
      const start = Math.max(first, Math.min((low + high - span) / 2, last - span));
      return [start, start + span];
    });
    const closer = kept?.some(([low, high], side) => high - low < 0.999 * (whole[side][1] - whole[side][0]));
    this.zoomed = closer ? kept : null;
    const heat = this.mark("HeatMapModel")?.get("scales");
    ["x", "y"].forEach((name, side) => {
      const [min, max] = this.ranges[side];
      const axis = this.view.model.get("axes")[side];
      const [places, texts] = this.ticksOf(side);
      axis.set_state({ tick_labels: texts }); // first, as bqplot moves the ticks with the texts that it has then
      axis.get("scale").set_state({ min, max });
      axis.set_state({ tick_values: Float64Array.from(places) });
      heat?.[name].set_state({ min: rescale(min, whole[side], [0, 1]), max: rescale(max, whole[side], [0, 1]) });
    });
    this.onChange();
  }

  /** The places of an axis's ticks, and the texts of those that do not show their place. */
  ticksOf(side) {
    const { ticks: places, tickTexts, logs } = this.plot;
    const [low, high] = this.ranges[side];
    if (!this.zoomed) return [places[side], tickTexts[side]];
    if (!logs[side]) return [ticks(low, high), tickTexts[side]];
    const texts = logTicks(low, high);
    return [Object.keys(texts).map(Number), texts];
  }

  async close() {
    await this.loaded;
    this.watcher.disconnect();
    release(this.view);
  }
}

/** Where a cell's centre lies in a map's picture, whose outer cells reach as far outwards as inwards. */
function shareOfPicture(centres, index) {
  const edges = [1.5 * centres[0] - 0.5 * centres[1], 1.5 * centres.at(-1) - 0.5 * centres.at(-2)];
  return rescale(centres[index], edges, [0, 1]);
}

/** A point is inside a polygon if an odd number of the polygon's edges passes below it. */
function encloses(corners, [x, y]) {
  const below = corners.filter(([x0, y0], index) => {
    const [x1, y1] = corners[(index + 1) % corners.length];
    return (x0 <= x) !== (x1 <= x) && rescale(x, [x0, x1], [y0, y1]) > y;
  });
  return below.length % 2 === 1;
}

function rescale(value, source, target) {
  const [[from, to], [start, end]] = [source, target];
  return start + ((value - from) / (to - from)) * (end - start);
}
