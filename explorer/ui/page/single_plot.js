// Plots without a panel around them.

import { h } from "./base/dom.js";
import { shareShortcuts } from "./base/shortcuts.js";
import { PlotCard } from "./plots/card.js";

export default {
  render({ model, el }) {
    const grid = h("div.dx-plots");
    const root = h("div.dx-app.dx-single", {}, grid);
    const cards = [];
    let deliver = null;
    model.on("msg:custom", ({ content }) => deliver?.(content));

    function makeCard(index, figureId) {
      const file = (request) => new Promise((resolve) => {
        deliver = resolve;
        model.send({ plot: index, ...request });
      });
      const card = new PlotCard(model, figureId, { root, fileName: () => `plot-${index + 1}`, file });
      grid.append(card.element);
      return card;
    }

    function show() {
      const plots = model.get("_plots");
      plots.forEach((plot, index) => (cards[index] ??= makeCard(index, plot.figure)).show(plot));
      cards.forEach((card, index) => (card.element.hidden = index >= plots.length));
      grid.dataset.count = String(Math.min(plots.length, 2));
    }

    shareShortcuts(root);
    el.append(root);
    model.on("change:_plots", show);
    show();
    return () => cards.forEach((card) => card.close());
  },
};
