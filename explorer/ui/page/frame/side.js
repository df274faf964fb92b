// Beside the plots: the sliders, things to try, and the paper's figures.

import { button, h, setText } from "../base/dom.js";
import { explained } from "../base/glossary.js";
import { prose } from "../base/prose.js";
import { makeControl } from "./controls.js";

export class Side {
  constructor(app) {
    this.app = app;
    this.controls = {};
    this.sliders = h("div.dx-sidebar", { role: "group", "aria-label": "Settings" });
    this.guide = h("div.dx-guide");
    this.element = h("div.dx-side", {}, this.sliders, this.guide);
  }

  control(name) {
    const { outline, kernel } = this.app;
    this.fresh = true;
    this.controls[name] = makeControl(name, outline.controls[name], kernel);
    this.controls[name].element.classList.toggle("dx-first", outline.first.includes(name));
    return this.controls[name].element;
  }

  build({ name, main, folded, narrowed, prompts, figures, step }, waysOn) {
    const { app } = this;
    const controls = (names) => h("div.dx-controls", {}, names.map((each) => this.control(each)));
    this.controls = {};
    this.pin = button("Pin curves", () => app.kernel.ask("pin"), { title: "Keep these curves, to compare them with the next setting" });
    const reset = button("Reset", () => app.startOver("reset").then(() => this.showNotice()), { title: "Put this panel's settings back" });
    const more = folded.length && h("details.dx-more", {}, h("summary", {}, "More settings"), controls(folded));
    this.sliders.replaceChildren(controls(main), more || "", step ? "" : h("div.dx-row", {}, !narrowed && this.pin, reset));
    this.element.hidden = !main.length;
    this.chips = figures.map((figure) => button(`Fig. ${figure}`, () =>
      app.outline.figure === figure ? app.kernel.ask("panel", { name }) : app.kernel.ask("figure", { name: figure }),
      { "data-figure": figure }));
    this.prompts = prompts.map(([text, notice], index) => h("li", {},
      button(prose(text), () => app.startOver("prompt", { index }).then(() => this.showNotice(index)), { class: "dx-link" }),
      h("p", { hidden: true }, explained(notice))));
    // A notebook that embeds a panel brings its own tasks.
    this.guide.replaceChildren(...(waysOn ?? [
      ...(app.shell.whole ? [h("h2", {}, "Try this"), h("ol", { "aria-live": "polite" }, this.prompts)] : []),
      ...(figures.length ? [h("h2", {}, "As in the paper"), h("div.dx-row", {}, this.chips)] : [])]));
  }

  showOutline({ canPin, figure }) {
    this.pin.hidden = !canPin;
    for (const chip of this.chips) chip.setAttribute("aria-pressed", String(chip.dataset.figure === figure));
  }

  showNotice(chosen) {
    this.prompts.forEach((prompt, index) => (prompt.lastChild.hidden = index !== chosen));
  }

  /** While a move is on its way the kernel's values are out of date, but a dragged marker's sliders must follow. */
  show({ values, refusals, pinned }) {
    if (this.app.kernel.settled || this.app.kernel.draggingMarker || this.fresh) {
      for (const [name, control] of Object.entries(this.controls)) control.show(values[name], refusals[name]);
    }
    this.fresh = false;
    setText(this.pin, pinned ? "Unpin curves" : "Pin curves");
  }
}
