// Under the plots: how to read them, the equations, and the next question.

import { button, h } from "../base/dom.js";
import { embed, release } from "../base/embedding.js";
import { explained } from "../base/glossary.js";

export class Footer {
  constructor(app) {
    this.app = app;
    this.element = h("div.dx-row.dx-footer");
    this.folds = h("div.dx-folds");
  }

  build({ name, note, hasEquations, step }) {
    const { app } = this;
    this.maths?.then(release);
    this.maths = null;
    const holder = h("div.dx-maths", { tabindex: 0, role: "group", "aria-label": "Equations", hidden: true });
    const words = h("p.dx-note", { hidden: true }, explained(note));
    const load = () => (this.maths ??= app.kernel.ask("equations").then(({ widget }) => embed(app.model, widget, holder)));
    const { panels, whole } = app.shell;
    const [next, , question] = panels[(panels.findIndex(([each]) => each === name) + 1) % panels.length];
    const onward = app.sharing?.embedded ? app.sharing.linkToDashboard() : button([h("span", {}, next === panels[0][0] ? "Back to the start: " : "Next: "), question],
      () => app.go("panel", { name: next }), { class: "dx-link dx-next" });
    const links = [note && fold("How to read this", words), hasEquations && fold("Equations", holder, load), whole && !step && onward];
    this.element.replaceChildren(...links.filter(Boolean));
    this.folds.replaceChildren(words, holder);
  }
}

/** A button that unfolds `content` below the first screen, so that the plots keep their size. */
function fold(label, content, onOpen = () => {}) {
  const opener = button(label, () => {
    content.hidden = !content.hidden;
    opener.setAttribute("aria-expanded", String(!content.hidden));
    if (content.hidden) return;
    onOpen();
    content.scrollIntoView({ block: "nearest" });
  }, { class: "dx-link dx-fold", "aria-expanded": "false" });
  return opener;
}
