// The card around each bqplot figure: title, legend and export menu.

import { menu } from "../base/dialogs.js";
import { differs, h, newId } from "../base/dom.js";
import { embed, release } from "../base/embedding.js";
import { plain, prose } from "../base/prose.js";
import { colourBar, curveRule, swatch } from "./curve_styles.js";
import { exportActions } from "./exports.js";

export class PlotCard {
  /** `host` gives the exports what they need, and may take clicks as `pick([x, y])`. */
  constructor(model, figureId, host) {
    this.title = h("h2");
    this.legend = h("ul.dx-legend");
    this.style = h("style");
    this.holder = h("div.dx-figure", { role: "img", onclick: (event) => this.click(event, host) });
    this.menu = menu("Export", "Export", exportActions(this, host));
    this.element = h("section.dx-card", { id: newId() }, h("header", {}, this.title, this.menu),
      this.legend, this.holder, this.style);
    this.view = embed(model, figureId, this.holder).then((view) => {
      // bqplot itself waits 300 ms after a resize, which shows at every change of panel.
      this.watcher = new ResizeObserver(() => this.holder.offsetWidth && Object.assign(view, { visible: true }).relayout());
      this.watcher.observe(this.holder);
      return view;
    });
  }

  show(plot) {
    this.plot = plot;
    const [[across], [up]] = plot.axes;
    if (differs(this.title, [plot.title, across, up])) {
      this.title.replaceChildren(...prose(plot.title));
      this.holder.setAttribute("aria-label", plain(across ? `${plot.title}: ${up} against ${across}` : plot.title));
      this.menu.firstChild.setAttribute("aria-label", `Export ${plain(plot.title)}`);
    }
    if (differs(this.style, plot.curves)) {
      this.style.textContent = plot.curves.map((curve, index) => curveRule(this.element.id, curve, index)).join("\n");
    }
    if (differs(this.legend, [plot.legend, plot.bar])) {
      const entries = plot.legend.map(([colour, style, state, label]) =>
        h("li", {}, swatch(colour, style, state), h("span", {}, prose(label))));
      this.legend.replaceChildren(...(plot.bar ? [colourBar(plot.bar)] : []), ...entries);
      this.element.classList.toggle("dx-map", Boolean(plot.bar));
      this.element.classList.toggle("dx-stale-map", Boolean(plot.bar?.stale));
    }
  }

  click(event, { pick }) {
    const box = this.holder.querySelector(".plotarea_events")?.getBoundingClientRect();
    if (!pick || !box) return;
    const shares = [(event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height];
    if (shares.some((share) => share < 0 || share > 1)) return;
    pick(this.plot.axes.map(([, low, high], side) => {
      const decimals = Math.max(0, 3 - Math.ceil(Math.log10(high - low)));
      return Math.max(0, low + shares[side] * (high - low)).toFixed(decimals);
    }));
  }

  async close() {
    release(await this.view);
    this.watcher.disconnect();
  }
}
