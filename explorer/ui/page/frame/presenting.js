// Present: the chosen plots and sliders fill the screen, in type large enough for a lecture hall.

import { menu } from "../base/dialogs.js";
import { button, h } from "../base/dom.js";

const SLIDERS_AT_FIRST = 3;
const PREFERRED_SLIDERS = ["temperature", "spike_strength"];
const TYPE_SIZES = [1, 0.93, 0.86, 0.8, 0.74, 0.68, 0.62, 0.56]; // as shares of the largest

export class Presenting {
  constructor(app) {
    this.app = app;
    this.active = false;
    this.typeSize = 0; // an index into TYPE_SIZES
    this.choices = new Map(); // whether each element shows, by panel and label, where the presenter has chosen
    this.button = button("Present", () => this.enter(), { class: "dx-roomy" });
    this.chooser = menu("Show", "Choose what to show", []);
    this.tourButton = button("Tour", () => app.go("tour", { name: app.shell.tour[0][0] }));
    this.screenButton = button("Full screen", () => this.fillScreen(), { hidden: true });
    this.tools = h("div.dx-row.dx-present-tools", { hidden: true },
      this.screenButton, this.tourButton, this.chooser, button("Exit", () => this.leave()));
    this.onKey = (event) => this.press(event);
    this.onResize = () => this.fit();
    // A longer sentence, a notice or a new plot can make the page higher than the screen.
    this.watcher = new ResizeObserver(() => requestAnimationFrame(() => this.shrinkToFit()));
    app.root.addEventListener("fullscreenchange", () => this.followScreen());
  }

  enter() {
    this.switchTo(true);
    this.fillScreen();
  }

  /** Where full screen is refused, as in an iframe, the dashboard fills the window. */
  fillScreen() {
    this.app.root.requestFullscreen?.().catch(() => {});
    // Some browsers let a page have Escape. The others leave full screen with it, unasked.
    /** @type {any} */ (navigator).keyboard?.lock(["Escape"]).catch(() => {});
    this.app.heading.focus();
  }

  /** If Escape was meant for a menu and the browser took it, the presentation goes on in the window. */
  followScreen() {
    this.screenButton.hidden = Boolean(document.fullscreenElement) || !this.active;
    if (document.fullscreenElement) return;
    const opened = this.openedPart();
    if (opened) opened.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
    else this.leave();
  }

  /** The open menu or dialog, to which the keys then belong. */
  openedPart() {
    return this.app.root.querySelector(":is(dialog, .dx-menu)[open]");
  }

  leave() {
    if (!this.active) return;
    this.switchTo(false);
    /** @type {any} */ (navigator).keyboard?.unlock();
    if (document.fullscreenElement) document.exitFullscreen();
    this.button.focus();
  }

  switchTo(active) {
    const { root } = this.app;
    this.active = active;
    this.tools.hidden = !active;
    this.screenButton.hidden = true;
    root.classList.toggle("dx-presenting", active);
    // On the window and in the capture phase, so that a key arrives wherever the focus is, and before a slider takes it.
    const listen = active ? addEventListener : removeEventListener;
    listen("keydown", this.onKey, { capture: true });
    listen("resize", this.onResize);
    this.watcher[active ? "observe" : "unobserve"](root.firstElementChild);
    this.show();
  }

  /** A presenter's clicker sends Page Down and Page Up. They turn to the next step of the tour, or else to the next panel. */
  press(event) {
    if (this.openedPart()) return;
    if (event.key === "Escape") this.leave();
    const turn = { PageDown: 1, PageUp: -1 }[event.key];
    if (!turn) return;
    event.preventDefault();
    const { outline, shell } = this.app;
    const [type, pages, here] = outline.step ? ["tour", shell.tour, outline.step.name] : ["panel", shell.panels, outline.name];
    const next = pages[pages.findIndex(([name]) => name === here) + turn];
    if (next) this.app.go(type, { name: next[0] });
  }

  /** Choose the largest type in which all that shows fits the screen, with the plots no lower than their ticks need. */
  fit() {
    this.setTypeSize(0);
    this.shrinkToFit();
  }

  shrinkToFit() {
    const { root } = this.app;
    const overflows = () => this.active && root.scrollHeight > root.clientHeight;
    while (overflows() && this.typeSize < TYPE_SIZES.length - 1) this.setTypeSize(this.typeSize + 1);
    // What must scroll anyway, as a long table does, may as well be large.
    if (overflows()) this.setTypeSize(0);
  }

  setTypeSize(index) {
    this.typeSize = index;
    this.app.root.style.setProperty("--fit", String(TYPE_SIZES[index]));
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
    this.tourButton.hidden = Boolean(outline.step);
    this.app.countPlots();
    if (this.active) this.fit();
  }

  choice({ label, element, atFirst }, outline) {
    const key = `${outline.question}/${label}`;
    const box = h("input", { type: "checkbox", checked: this.choices.get(key) ?? atFirst });
    const follow = () => element.classList.toggle("dx-left-out", !box.checked);
    box.addEventListener("change", () => {
      this.choices.set(key, box.checked);
      follow();
      this.app.countPlots();
      this.fit();
    });
    follow();
    return h("label.dx-toggle", {}, box, label.replaceAll("_", ""));
  }
}
