// Marks the terms of the glossary in a sentence, so that pointing at one explains it.

import { h } from "./dom.js";
import { prose } from "./prose.js";
import { TERMS } from "./terms.js";

const ANY_TERM = TERMS.map(({ pattern }) => `(${pattern})`).join("|");
const TERM = new RegExp(`(^|[^\\p{L}_])(?:${ANY_TERM})(?![\\p{L}_₁₂])`, "gu");

/** As `prose`, with a tip on the first mention of each term. */
export function explained(text) {
  const told = new Set();
  function mark(part) {
    const nodes = [];
    let done = 0;
    for (const found of part.matchAll(TERM)) {
      const index = found.slice(2).findIndex(Boolean);
      if (told.has(index)) continue;
      told.add(index);
      const start = found.index + found[1].length;
      nodes.push(...prose(part.slice(done, start)), h("span.dx-term", { tabindex: 0, "data-tip": TERMS[index].meaning }, prose(found[index + 2])));
      done = found.index + found[0].length;
    }
    return [...nodes, ...prose(part.slice(done))];
  }
  return text.split("**").flatMap((part, index) => (index % 2 ? h("strong", {}, mark(part)) : mark(part)));
}
