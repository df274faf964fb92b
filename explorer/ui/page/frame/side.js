// Beside the plots: the sliders, things to try, and the paper's figures.

import { button, h, setText } from "../base/dom.js";
import { explained } from "../base/glossary.js";
import { prose } from "../base/prose.js";
import { makeControl } from "./controls.js";
import { SliderPicker } from "./slider_picker.js";

export class Side {
  constructor(app) {
    this.app = app;
    this.controls = {};
    this.sliders = h("div.dx-sidebar", { role: "group", "aria-label": "Settings" });
    this.guide = h("div.dx-guide");
    this.element = h("div.dx-side", {}, this.sliders, this.guide);
    // On a phone the prompts stand under the plots, so the pressed one is repeated above them.
    this.promptAbove = h("p.dx-task.dx-prompt-above", { hidden: true, tabindex: -1 });
  }

  control(name) {
    const { outline, kernel } = this.app;
    this.fresh = true;
    this.controls[name] = makeControl(name, outline.controls[name], kernel);
    return this.controls[name].element;
  }

  /** `tourButtons` take the place of the prompts and figures. */
  build(outline, tourButtons) {
    this.buildSliders(outline);
    this.buildGuide(outline, tourButtons);
    this.showPrompt(null);
  }

  buildSliders({ main, folded, narrowed, step, controls: specs }) {
    const { app } = this;
    const controls = (names) => h("div.dx-controls", {}, names.map((each) => this.control(each)));
    this.controls = {};
    const mainControls = controls(main);
    this.picker = new SliderPicker(main, this.controls, specs);
    this.pin = button("Pin curves", () => app.kernel.ask("pin"), { title: "Keep these curves, to compare them with those at other settings" });
    const reset = button("Reset", () => app.startOver("reset").then(() => this.showPrompt(null)), { title: "Put this panel's settings back" });
    const more = folded.length && h("details.dx-more", {}, h("summary", {}, "More settings"), controls(folded));
    this.sliders.replaceChildren(
      h("div.dx-main-controls", {}, this.picker.element, mainControls), more || "", step ? "" : h("div.dx-row", {}, !narrowed && this.pin, reset));
    this.element.hidden = !main.length;
  }

  buildGuide({ name, prompts, figures }, tourButtons) {
    const { app } = this;
    this.chips = figures.map((figure) => button(`Fig. ${figure}`, () => this.toggleFigure(name, figure), { "data-figure": figure }));
    this.prompts = prompts.map(({ text, notice }, index) => h("li", {},
      button(prose(text), () => this.tryPrompt(index), { class: "dx-link" }),
      h("p", { hidden: true }, explained(notice))));
    // A notebook that embeds a panel brings its own tasks.
    this.guide.replaceChildren(...(tourButtons ?? [
      ...(app.shell.whole && prompts.length ? [h("h2", {}, "Try this"), h("ol", { "aria-live": "polite" }, this.prompts)] : []),
      ...(figures.length ? [h("h2", {}, "As in the paper"), h("div.dx-row", {}, this.chips)] : [])]));
  }

  /** Whether the page is so narrow that the prompts stand under the plots. */
  get stacked() {
    return getComputedStyle(this.element).display === "contents";
  }

  async toggleFigure(panel, figure) {
    const { app } = this;
    const [type, name] = app.outline.figure === figure ? ["panel", panel] : ["figure", figure];
    this.showPrompt(null);
    await (this.stacked ? app.go(type, { name }) : app.kernel.ask(type, { name }));
  }

  tryPrompt(index) {
    this.showPrompt(index);
    if (this.stacked) {
      this.promptAbove.focus({ preventScroll: true });
      this.promptAbove.scrollIntoView({ block: "start" });
    } else {
      this.prompts[index].scrollIntoView({ block: "nearest" });
    }
    this.app.startOver("prompt", { index });
  }

  /** Show what to notice in the prompt of this index, or in none, and point out its slider and its plot. */
  showPrompt(chosen) {
    const { outline, cards } = this.app;
    this.prompt = outline.prompts[chosen];
    this.prompts.forEach((item, index) => (item.lastChild.hidden = index !== chosen));
    this.promptAbove.hidden = !this.prompt;
    this.markPlotToWatch(cards);
    this.pointOut(this.prompt?.slider || outline.first[0]);
    if (!this.prompt) return;
    const { text, notice } = this.prompt;
    this.promptAbove.replaceChildren(h("strong", {}, prose(`${text}. `)), ...explained(notice));
  }

  pointOut(slider) {
    for (const [name, { element }] of Object.entries(this.controls)) element.classList.toggle("dx-first", name === slider);
    this.picker.pick(slider);
  }

  markPlotToWatch(cards) {
    for (const { element, plot } of cards) element.classList.toggle("dx-to-watch", Boolean(plot.name) && plot.name === this.prompt?.watch);
  }

  showOutline({ canPin, figure }) {
    this.pin.hidden = !canPin;
    for (const chip of this.chips) chip.setAttribute("aria-pressed", String(chip.dataset.figure === figure));
  }

  /** The kernel's values lag behind a moving slider, so they wait for it to rest. A dragged marker's show at once. */
  show({ values, refusals, pinned }) {
    if (this.app.kernel.settled || this.app.kernel.draggingMarker || this.fresh) {
      for (const [name, control] of Object.entries(this.controls)) control.show(values[name], refusals[name]);
    }
    this.fresh = false;
    this.picker.show(values);
    setText(this.pin, pinned ? "Unpin curves" : "Pin curves");
  }
}
