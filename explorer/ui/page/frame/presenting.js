// Present: the chosen plots and sliders fill the screen, in type large enough for a lecture hall.

import { menu } from "../base/dialogs.js";
import { button, h } from "../base/dom.js";

const SLIDERS_AT_FIRST = 3;
const PREFERRED_SLIDERS = ["temperature", "spike_strength"];

export class Presenting {
  constructor(app) {
    this.app = app;
    this.active = false;
    this.choices = new Map(); // whether each element shows, by panel and label, where the presenter has chosen
    this.button = button("Present", () => this.enter(), { class: "dx-roomy" });
    this.chooser = menu("Show", "Choose what to show", []);
    this.tools = h("div.dx-row.dx-present-tools", { hidden: true }, this.chooser, button("Exit", () => this.leave()));
    app.root.addEventListener("fullscreenchange", () => document.fullscreenElement || this.leave());
    app.root.addEventListener("keydown", (event) => this.active && this.press(event));
  }

  enter() {
    this.switchTo(true);
    // Where full screen is refused, as in an iframe, the dashboard fills the window.
    this.app.root.requestFullscreen?.().catch(() => {});
    this.app.heading.focus();
  }

  leave() {
    if (!this.active) return;
    this.switchTo(false);
    if (document.fullscreenElement) document.exitFullscreen();
    this.button.focus();
  }

  switchTo(active) {
    this.active = active;
    this.tools.hidden = !active;
    this.app.root.classList.toggle("dx-presenting", active);
    this.show();
  }

  /** A presenter's clicker sends Page Down and Page Up, which turn the tour's pages. */
  press(event) {
    if (event.target.closest("dialog, details[open]")) return;
    if (event.key === "Escape") this.leave();
    const { outline, shell } = this.app;
    const turn = { PageDown: 1, PageUp: -1 }[event.key];
    if (!turn || !outline.step) return;
    event.preventDefault();
    const next = shell.tour[shell.tour.findIndex(([name]) => name === outline.step.name) + turn];
    if (next) this.app.go("tour", { name: next[0] });
  }

  /** Each element that the Show menu can hide, with its label and whether it shows at first. */
  optionalElements() {
    const { outline, side, cards, player, sentence, switches } = this.app;
    const sliders = [...new Set([...outline.first, ...PREFERRED_SLIDERS.filter((name) => outline.main.includes(name)), ...outline.main])];
    const plots = cards.filter((card) => !card.element.hidden);
    const labelOf = (name) => `${outline.controls[name].symbol ?? ""} ${outline.controls[name].label}`.trim();
    return [
      // The pictures' captions say what the sentence says, and the plots need its room.
      { label: "The sentence", element: sentence, atFirst: !player || Boolean(outline.step) },
      ...(player ? [{ label: "The pictures", element: this.app.parts, atFirst: true }] : []),
      ...plots.map((card, index) => ({ label: card.plot.title, element: card.element, atFirst: !this.app.album && index < 2 })),
      ...sliders.map((name, index) => ({ label: labelOf(name), element: side.controls[name].element, atFirst: index < SLIDERS_AT_FIRST })),
      ...(outline.switches.length ? [{ label: "The plots' switches", element: switches, atFirst: false }] : []),
    ];
  }

  /** Call whenever the panel or its set of plots has changed. */
  show() {
    const { root, outline } = this.app;
    for (const element of root.querySelectorAll(".dx-left-out")) element.classList.remove("dx-left-out");
    if (this.active) this.chooser.lastElementChild.replaceChildren(...this.optionalElements().map((each) => this.choice(each, outline)));
    this.app.countPlots();
  }

  choice({ label, element, atFirst }, outline) {
    const key = `${outline.question}/${label}`;
    const box = h("input", { type: "checkbox", checked: this.choices.get(key) ?? atFirst });
    const follow = () => element.classList.toggle("dx-left-out", !box.checked);
    box.addEventListener("change", () => {
      this.choices.set(key, box.checked);
      follow();
      this.app.countPlots();
    });
    follow();
    return h("label.dx-toggle", {}, box, label.replaceAll("_", ""));
  }
}
