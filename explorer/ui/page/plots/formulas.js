// A plot's texts with their formulas, which widgets/formulas.py has turned into trees of MathML elements.

import { prose } from "../base/prose.js";

function element([tag, attributes, content]) {
  const made = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...(typeof content === "string" ? [content] : content.map(element)));
  return made;
}

/** As `prose`, with each of the plot's formulas drawn in place of its source. */
export function withFormulas(text, { formulas }) {
  const source = Object.keys(formulas).find((each) => text.includes(each));
  if (!source) return prose(text);
  const at = text.indexOf(source);
  const [before, after] = [text.slice(0, at), text.slice(at + source.length)].map((part) => withFormulas(part, { formulas }));
  return [...before, element(formulas[source]), ...after];
}
