// The Paper panel: its figures, and its claims beside the values computed now.

import { button, differs, h } from "../base/dom.js";
import { prose } from "../base/prose.js";

export class Claims {
  constructor(app) {
    this.app = app;
    this.figures = h("div.dx-gallery", { role: "group", "aria-label": "Figures of the paper" });
    this.body = h("tbody");
    const titles = ["Claim", "Printed", "Computed now", "Verdict", "Shown in"].map((title) => h("th", { scope: "col" }, title));
    this.element = h("div.dx-claims", {}, h("h2", {}, "The figures"), this.figures,
      h("h2", {}, "The claims"), h("table", {}, h("thead", {}, h("tr", {}, titles)), this.body));
  }

  show(table) {
    if (differs(this.figures, table.figures)) {
      this.figures.replaceChildren(...(table.figures ?? []).map(([name, title]) =>
        h("button", { type: "button", onclick: () => this.app.go("figure", { name }) },
          h("strong", {}, `Fig. ${name} `), h("span", {}, prose(title)))));
    }
    const titles = Object.fromEntries(this.app.shell.panels);
    (table.claims ?? []).forEach((claim, index) => {
      const row = this.body.children[index] ?? this.body.appendChild(h("tr"));
      if (!differs(row, claim)) return;
      const open = button(titles[claim.panel], () => this.app.go("claim", { index }), { class: "dx-link" });
      row.setAttribute("data-verdict", claim.verdict ?? "");
      row.replaceChildren(
        h("th", { scope: "row" }, prose(claim.statement), " ", h("span.dx-source", {}, claim.source)),
        h("td", { "data-label": "Printed" }, prose(claim.printed)),
        h("td", { "data-label": "Computed now" }, prose(claim.computed || "…")),
        h("td", {}, h("span.dx-verdict", {}, claim.verdict), claim.reason && h("p", {}, prose(claim.reason))),
        h("td", { "data-label": "Shown in" }, open),
      );
    });
  }
}
