// What the pointer and the keys do on a plot: read a value, drag a marker, zoom, or pick a point.

import { differs, h, svg } from "../base/dom.js";
import { withFormulas } from "./formulas.js";
import { findNear, findNext, inWords } from "./readout.js";

const GRIP = 9; // how far from a marker it can be grabbed, in units of the viewBox; twice that for a finger
const LEAST_BOX = 8;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
export const ZOOM_STEP = 2;

export class Pointing {
  constructor(figure, holder, host) {
    this.figure = figure;
    this.holder = holder;
    this.host = host;
    this.find = null;
    this.press = null;
    this.ring = svg("circle", { class: "dx-ring", r: 5, visibility: "hidden" });
    this.box = svg("rect", { class: "dx-box", visibility: "hidden" });
    this.words = h("div.dx-readout", { role: "status" });
    holder.addEventListener("pointerdown", (event) => this.down(event));
    holder.addEventListener("pointermove", (event) => this.move(event));
    holder.addEventListener("pointerup", (event) => this.up(event));
    holder.addEventListener("pointercancel", () => this.end());
    holder.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.read(null));
    // A finger on a marker drags it, and anywhere else scrolls the page.
    holder.addEventListener("touchmove", (event) => this.press?.handle && event.preventDefault(), { passive: false });
    holder.addEventListener("blur", () => this.read(null));
    holder.addEventListener("dblclick", () => figure.zoomed && figure.zoomTo(null));
    holder.addEventListener("keydown", (event) => this.key(event));
    holder.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
  }

  get hasAxes() {
    return Boolean(this.figure.view && this.figure.plot.axes[0][0]);
  }

  read(find) {
    if (!find && !this.find) return;
    this.find = find;
    this.ring.setAttribute("visibility", find ? "visible" : "hidden");
    const words = find ? inWords(this.figure, find) : "";
    if (differs(this.words, words)) this.words.replaceChildren(...withFormulas(words, this.figure.plot));
    if (!find) return;
    const [x, y] = this.figure.place(find.at);
    this.ring.setAttribute("transform", `translate(${x} ${y})`);
    this.words.style.setProperty("--x", String(x / this.figure.size[0]));
    this.words.style.setProperty("--y", String(y / this.figure.size[1]));
  }

  handleAt(event) {
    const place = this.figure.placeOf(event);
    const reach = event.pointerType === "touch" ? 2 * GRIP : GRIP;
    return this.figure.plot.handles.find(({ x, y }) => (x != null || y != null)
      && this.figure.place([x, y]).every((at, side) => [x, y][side] == null || Math.abs(at - place[side]) < reach));
  }

  down(event) {
    if (event.button !== 0 || !this.hasAxes) return;
    this.press = { from: this.figure.placeOf(event), handle: this.handleAt(event), moved: false };
    this.holder.setPointerCapture(event.pointerId);
  }

  move(event) {
    if (!this.hasAxes) return;
    const { figure, press } = this;
    const place = figure.placeOf(event);
    if (!press) {
      const handle = this.handleAt(event);
      this.holder.style.cursor = !handle ? "" : handle.y == null ? "ew-resize" : handle.x == null ? "ns-resize" : "move";
      return this.read(findNear(figure, place));
    }
    press.to = place;
    press.moved ||= Math.hypot(place[0] - press.from[0], place[1] - press.from[1]) > (press.handle ? 1 : LEAST_BOX);
    if (!press.moved) return;
    this.read(null);
    if (press.handle) return this.drag(true);
    const [x, y] = place.map((at, side) => Math.min(at, press.from[side]));
    const [width, height] = place.map((at, side) => Math.abs(at - press.from[side]));
    for (const [name, value] of Object.entries({ x, y, width, height, visibility: "visible" })) this.box.setAttribute(name, String(value));
  }

  drag(dragging) {
    const [x, y] = this.figure.valuesAt(this.press.to);
    this.host.drag({ plot: this.figure.plot.name, label: this.press.handle.label, x, y }, dragging);
  }

  up(event) {
    const { figure, press } = this;
    if (press && !press.moved) {
      this.read(findNear(figure, figure.placeOf(event)));
      this.pick(figure.valuesAt(press.from));
    } else if (press && !press.handle) {
      const [from, to] = [press.from, press.to].map((place) => figure.valuesAt(place));
      figure.zoomTo(from.map((at, side) => [Math.min(at, to[side]), Math.max(at, to[side])]));
    }
    this.end();
  }

  end() {
    if (this.press?.handle && this.press.moved) this.drag(false);
    this.press = null;
    this.box.setAttribute("visibility", "hidden");
  }

  pick(values) {
    if (!this.figure.holds(values)) return;
    this.host.pick?.(values.map((value, side) => {
      const [low, high] = this.figure.ranges[side];
      return Math.max(0, value).toFixed(Math.max(0, 3 - Math.ceil(Math.log10(high - low))));
    }));
  }

  zoom(factor) {
    const { find } = this;
    this.figure.zoomBy(factor, find?.at);
    this.read(find && this.figure.holds(find.at) ? find : null);
  }

  /** A pinch on a touch pad comes as the wheel with Ctrl. */
  wheel(event) {
    if (!this.hasAxes || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    this.figure.zoomBy(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), this.figure.valuesAt(this.figure.placeOf(event)));
  }

  key(event) {
    const step = ARROWS[event.key]?.map((count, side) => (event.shiftKey && side === 0 ? 10 * count : count));
    const act = step ? () => this.read(findNext(this.figure, this.find, step)) : {
      "+": () => this.zoom(ZOOM_STEP),
      "=": () => this.zoom(ZOOM_STEP),
      "-": () => this.zoom(1 / ZOOM_STEP),
      0: () => this.figure.zoomTo(null),
      Enter: () => this.find && this.pick(this.find.at),
    }[event.key];
    if (!act || !this.hasAxes || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }
}
