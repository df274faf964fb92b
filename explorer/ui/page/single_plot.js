// One plot without a panel around it.

import { h } from "./base/dom.js";
import { PlotCard } from "./plots/card.js";

export default {
  render({ model, el }) {
    const root = h("div.dx-app.dx-single");
    const card = new PlotCard(model, model.get("_plot").figure, {
      root, fileName: () => "plot", csv: async () => model.get("_csv"),
    });
    root.append(card.element);
    el.append(root);
    const show = () => card.show(model.get("_plot"));
    model.on("change:_plot", show);
    show();
    return () => card.close();
  },
};
