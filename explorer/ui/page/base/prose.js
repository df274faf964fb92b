// Turns the markup of a sentence into elements.

import { differs, h } from "./dom.js";

/** Text with **bold**, T_c for a subscript, and a backslash before a sign that is plain text. */
export function prose(text) {
  return text.replace(/ ([=<>≤≥]) /g, "\u00a0$1\u00a0").split(/(\\[\\*_|]|\*\*.+?\*\*|_[A-Za-z]{1,2}\b)/).map((part, index) => {
    if (index % 2 === 0) return part;
    if (part.startsWith("\\")) return part.slice(1);
    return part.startsWith("_") ? h("sub", {}, part.slice(1)) : h("strong", {}, prose(part.slice(2, -2)));
  });
}

export const plain = (text) => text.replace(/\\([\\*_|])|\*\*|_/g, "$1");

export function setProse(element, text) {
  if (differs(element, text)) element.replaceChildren(...prose(text));
}
