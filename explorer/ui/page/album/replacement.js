// The question that comes before a change would replace the visitor's own pictures.

import { thumbnailCanvas } from "./thumbnail.js";
import { button, differs, h } from "../base/dom.js";

const TITLE = "Replace your pictures?";
const MOST_SHOWN = 8;

export class ReplacementQuestion {
  constructor(kernel) {
    this.kernel = kernel;
    this.open = false;
    // Escape closes it too.
    this.element = h("dialog.dx-question", { "aria-label": TITLE, onclose: () => this.answer("cancel") });
  }

  answer(answer) {
    if (!this.open) return;
    this.open = false;
    this.element.close();
    this.kernel.ask("answer", { answer });
  }

  /** `question` is null while nothing waits. */
  show(question) {
    // Until the kernel has handled the answer, it still sends the question.
    if (this.kernel.pending.some(({ type }) => type === "answer")) return;
    this.open = Boolean(question);
    if (!question) return this.element.close();
    if (differs(this.element, question)) this.build(question);
    if (!this.element.open) this.element.showModal();
  }

  build({ shape, lost, added, refitted }) {
    const losing = lost.length === 1 ? "You would lose this picture:" : `You would lose these ${lost.length} pictures:`;
    const adding = added === 1 ? "Keep mine, and add the new picture" : `Keep mine, and add the ${added} new pictures`;
    const thumbnails = lost.slice(0, MOST_SHOWN).map((pixels) => h("span.dx-thumbnail", {}, thumbnailCanvas(shape, pixels)));
    this.element.replaceChildren(h("div", {},
      h("h2", {}, TITLE),
      h("p", {}, `This change puts a new set in the place of My pictures. ${losing}`),
      h("div.dx-candidates", {}, thumbnails, lost.length > MOST_SHOWN && "…"),
      added && refitted && h("p", {}, `A picture that you add is fitted to your grid of ${shape.join("×")} pixels.`),
      h("div.dx-row", {},
        added && button(adding, () => this.answer("add"), { class: "dx-primary", autofocus: true }),
        button("Replace mine", () => this.answer("replace")),
        button("Cancel", () => this.answer("cancel"), { autofocus: !added }))));
  }
}
