// An answer that this browser holds and the open notebook does not. It may be someone else's, so it is only offered.

import { button, differs, h } from "../../ui/page/base/dom.js";

const LONGEST_QUOTE = 80;

/** Fill `place` with the offer for a question, or empty it. */
export function showOffer(place, question, answers) {
  const text = answers.offered?.(question) ?? "";
  if (!differs(place, text)) return;
  if (!text) return place.replaceChildren();
  const quote = text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
  place.replaceChildren("This browser holds an answer that is not in this notebook: ", h("code", {}, quote), " ", button("Use it", () => answers.keep(question, text)));
}
