// The bar: the panels in their groups, the tour, Present and Share.

import { menu } from "../base/dialogs.js";
import { button, h } from "../base/dom.js";

/** Only a server that also serves the lessons names their address. */
function lessonsLink() {
  const { lessonsUrl } = JSON.parse(document.getElementById("jupyter-config-data")?.textContent ?? "{}");
  return lessonsUrl && h("a.dx-lessons", { href: lessonsUrl }, "Lessons");
}

export class Navigation {
  constructor(app, ...tools) {
    const { groups, panels, tour } = app.shell;
    const about = Object.fromEntries(panels.map(([name, title, question]) => [name, { title, question }]));
    const open = (name) => app.kernel.ask("panel", { name });
    this.menus = groups.map(([group, names]) => {
      const here = h("span.dx-here");
      const entry = (name) => [[h("strong", {}, about[name].title), h("span", {}, about[name].question)], () => open(name), { "data-panel": name }];
      const element = menu([group, here], null, names.map(entry));
      return { element, here, names };
    });
    // On a phone, the browser's own list is easier to use than the menus.
    this.list = h("select", { "aria-label": "Panel", onchange: () => open(this.list.value) },
      h("option", { value: "", hidden: true }, "Tour"),
      groups.map(([label, names]) => h("optgroup", { label }, names.map((value) => h("option", { value }, about[value].title)))));
    this.about = about;
    this.offer = button([h("span.dx-roomy", {}, "Take the 5-minute "), h("span.dx-offer", {}, "tour")], () => app.go("tour", { name: tour[0][0] }),
      { class: "dx-tour-offer", "aria-label": "Take the 5-minute tour" });
    this.element = h("div.dx-bar", {}, h("span.dx-brand", {}, "Dendrite ", h("span", {}, "Explorer")),
      h("nav", { "aria-label": "Panels" }, this.menus.map(({ element }) => element), this.list), this.offer, lessonsLink(), ...tools);
  }

  show({ name, step }) {
    const open = step ? "" : name;
    this.list.value = open;
    this.offer.hidden = Boolean(step);
    for (const { element, here, names } of this.menus) {
      element.classList.toggle("dx-current", names.includes(open));
      here.textContent = names.includes(open) ? this.about[open].title : "";
      for (const entry of element.querySelectorAll("button")) entry.setAttribute("aria-current", entry.dataset.panel === open ? "page" : "false");
    }
  }
}
