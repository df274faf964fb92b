// The card around each figure: title, legend, axis labels, buttons, and what lies over the curves.

import { menu } from "../base/dialogs.js";
import { button, differs, h, newId, svg } from "../base/dom.js";
import { plain } from "../base/prose.js";
import { AxisChange } from "./axis_change.js";
import { colourBar, curveRule, paintOf, shapeMarker, swatch } from "./curve_styles.js";
import { exportActions } from "./exports.js";
import { Figure } from "./figure.js";
import { withFormulas } from "./formulas.js";
import { Pointing, ZOOM_STEP } from "./pointing.js";

const BALL = 7;
const KEYS = "The arrow keys read out values; plus, minus and 0 zoom.";

function grip({ label, place, level }, width) {
  const leftward = level || place[0] > 0.7 * width;
  return svg("g", { class: "dx-grip", transform: `translate(${place})` },
    svg("path", { d: "M-2,-4l-5,4l5,4zM2,-4l5,4l-5,4z", transform: `rotate(${level ? 90 : 0})` }),
    svg("text", { x: leftward ? -9 : 9, y: level ? -4 : 5, "text-anchor": leftward ? "end" : "start" }, label));
}

export class PlotCard {
  /** `host` gives the exports what they need, and may take `pick([x, y])` and `drag(move, dragging)`. */
  constructor(model, figureId, host) {
    this.played = 1;
    this.title = h("h2");
    this.legend = h("ul.dx-legend");
    this.refusal = h("p.dx-problem", { hidden: true });
    this.style = h("style");
    this.labels = [h("div.dx-x-label"), h("div.dx-y-label")];
    this.shapes = svg("defs");
    this.balls = svg("g");
    this.grips = svg("g");
    this.holder = h("div.dx-figure", { role: "application", tabindex: 0, "aria-description": KEYS });
    this.figure = new Figure(model, figureId, this.holder, () => this.showOverlay());
    this.pointing = new Pointing(this.figure, this.holder, host);
    this.axisChange = new AxisChange(this.figure);
    const { ring, box, words } = this.pointing;
    this.holder.append(svg("svg", { class: "dx-overlay", "aria-hidden": "true" }, this.shapes, this.axisChange.outline, this.grips, this.balls, ring, box),
      ...this.labels, words);

    const tool = (label, name, action, kind) => button(label, action, { class: `dx-tool ${kind}`, "aria-label": name, title: name });
    this.whole = button("Reset zoom", () => this.unzoom(), { class: "dx-tool dx-whole", hidden: true });
    this.enlarger = tool("⤢", "Enlarge", () => this.enlarge(!this.element.classList.contains("dx-enlarged")), "dx-enlarger");
    this.menu = menu("Export", "Export", exportActions(host, () => this.figure.trueZoom));
    this.element = h("section.dx-card", { id: newId(), onkeydown: (event) => event.key === "Escape" && this.enlarge(false) },
      h("header", {}, this.title, this.whole,
        tool("−", "Zoom out", () => this.pointing.zoom(1 / ZOOM_STEP), "dx-zoom"),
        tool("+", "Zoom in", () => this.pointing.zoom(ZOOM_STEP), "dx-zoom"), this.enlarger, this.menu),
      this.refusal, this.legend, this.holder, this.style);
    // The plot keeps the focus, since it zooms around the point that is read out, and loses that on blur.
    for (const zoom of this.element.querySelectorAll(".dx-zoom")) zoom.addEventListener("mousedown", (event) => event.preventDefault());
  }

  /** An enlarged plot takes the others' room, and the sliders stay. */
  enlarge(large) {
    this.element.classList.toggle("dx-enlarged", large);
    this.enlarger.setAttribute("aria-pressed", String(large));
    this.enlarger.textContent = large ? "✕" : "⤢";
  }

  unzoom() {
    this.figure.zoomTo(null);
    this.holder.focus();
  }

  /** The panels share their cards, so `panel` tells a plot that has changed from another panel's. */
  show(plot, panel = null) {
    if (plot === this.plot) return;
    this.figure.show(plot);
    this.axisChange.compare(panel === this.panel ? this.plot : null, plot);
    this.plot = plot;
    this.panel = panel;
    this.pointing.read(null);
    const [[across], [up]] = plot.axes;
    if (differs(this.title, [plot.title, across, up])) {
      this.title.replaceChildren(...withFormulas(plot.title, plot));
      [across, up].forEach((label, side) => this.labels[side].replaceChildren(h("span", {}, withFormulas(label, plot)), this.axisChange.notes[side]));
      this.holder.setAttribute("aria-label", plain(across ? `${plot.title}: ${up} against ${across}` : plot.title));
      this.menu.firstElementChild.setAttribute("aria-label", `Export ${plain(plot.title)}`);
      this.element.classList.toggle("dx-sketched", !across);
    }
    if (differs(this.refusal, plot.refusal)) {
      this.refusal.textContent = plot.refusal;
      this.refusal.hidden = !plot.refusal;
      this.element.classList.toggle("dx-refused", Boolean(plot.refusal));
    }
    if (differs(this.style, plot.curves)) {
      const { id } = this.element;
      this.style.textContent = plot.curves.map((curve, index) => curveRule(id, curve, index)).join("\n");
      this.shapes.replaceChildren(...plot.curves.flatMap((curve, index) => shapeMarker(id, curve, index)));
      this.showPlayed(this.played);
    }
    // A map that is cut to an outline leaves room for the grid lines.
    this.element.classList.toggle("dx-map", Boolean(plot.bar) && !plot.outline);
    if (differs(this.legend, [plot.legend, plot.bar])) {
      const entries = plot.legend.map(([colour, style, state, label]) => h("li", {}, swatch(colour, style, state), h("span", {}, withFormulas(label, plot))));
      this.legend.replaceChildren(...(plot.bar ? [colourBar(plot.bar, withFormulas(plot.bar.label, plot))] : []), ...entries);
      this.element.classList.toggle("dx-stale-map", Boolean(plot.bar?.stale));
    }
    this.showOverlay();
  }

  /** How far the film has come, from 0 to 1. */
  showPlayed(share) {
    this.played = share;
    if (!this.plot) return;
    const revealed = this.plot.curves.some(([, style, state]) => state === "played" && style !== "ball");
    this.holder.style.setProperty("--played", String(revealed ? share : 1));
    this.showBalls();
  }

  showOverlay() {
    const { figure, plot } = this;
    this.axisChange.place();
    if (this.whole.hidden === Boolean(figure.zoomed)) this.whole.hidden = !figure.zoomed;
    // A line that can be dragged gets arrows and its label.
    const knobs = plot.handles.filter(({ x, y }) => (x == null) !== (y == null)).flatMap(({ label, x, y }) => {
      const at = [x ?? figure.ranges[0][1], y ?? figure.ranges[1][1]];
      return figure.holds(at) ? [{ label, place: figure.place(at), level: x == null }] : [];
    });
    if (differs(this.grips, knobs)) this.grips.replaceChildren(...knobs.map((knob) => grip(knob, figure.size[0])));
    this.showBalls();
  }

  showBalls() {
    const { figure, plot } = this;
    if (!this.balls.firstChild && !plot.curves.some(([, style]) => style === "ball")) return;
    const curves = figure.curves();
    this.balls.replaceChildren(...plot.curves.flatMap(([colour, style, state], row) => {
      const [x, y] = curves[row] ?? [[], []];
      const points = Array.from(y, (value, index) => [x[index], value]).slice(0, -1).filter(([at]) => !Number.isNaN(at));
      const point = points[Math.round((state === "played" ? this.played : 1) * (points.length - 1))];
      if (style !== "ball" || !point || !figure.holds(point)) return [];
      const [cx, cy] = figure.place(point);
      return [svg("circle", { class: "dx-ball", cx, cy: cy - BALL, r: BALL, style: `fill:${paintOf(colour)}` })];
    }));
  }

  close() {
    this.figure.close();
  }
}
