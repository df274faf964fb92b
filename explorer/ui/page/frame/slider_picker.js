// A phone has room for one slider at a time. These buttons show every value, and pick that slider.

import { button, h, setText } from "../base/dom.js";
import { plain, prose } from "../base/prose.js";
import { pretty } from "./controls.js";

const MOST_SIDE_BY_SIDE = 2;

export class SliderPicker {
  /** `controls` and `specs` are by the setting's name. */
  constructor(names, controls, specs) {
    this.entries = (names.length > MOST_SIDE_BY_SIDE ? names : []).map((name) => {
      const { symbol, label, kind } = specs[name];
      const value = kind === "number" && h("span");
      const shown = symbol ? h("span.dx-symbol", {}, prose(symbol)) : label;
      const chip = button([shown, value && " ", value], () => this.pick(name), { "data-picks": name, title: plain(label) });
      return { name, chip, value, control: controls[name].element };
    });
    this.element = h("div.dx-picker", { role: "group", "aria-label": "Setting to show", hidden: !this.entries.length },
      this.entries.map(({ chip }) => chip));
  }

  pick(picked) {
    if (!this.entries.some(({ name }) => name === picked)) return;
    for (const { name, chip, control } of this.entries) {
      chip.setAttribute("aria-pressed", String(name === picked));
      control.classList.toggle("dx-not-picked", name !== picked);
    }
  }

  show(values) {
    for (const { name, value } of this.entries) if (value) setText(value, pretty(values[name]));
  }
}
