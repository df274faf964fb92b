// A result sentence, and the small tables that it may hold. panels/common/sentences.py writes them.

import { h } from "../base/dom.js";
import { explained } from "../base/glossary.js";
import { prose } from "../base/prose.js";

const CAPTION = "Table: ";
const CELL = /\| ((?:\\.|[^\\|])*) /g;

/** The sentence's words as text, and its tables as elements. */
export function splitSentence(sentence) {
  const [words, tables] = [[], []];
  for (const line of sentence.split("\n")) {
    if (line.startsWith(CAPTION)) tables.push({ caption: line.slice(CAPTION.length), rows: [] });
    else if (tables.length && line.startsWith("|")) tables.at(-1).rows.push(Array.from(line.matchAll(CELL), ([, cell]) => cell));
    else words.push(line);
  }
  return { words: words.join(" ").trim(), tables: tables.map(tableElement) };
}

function tableElement({ caption, rows: [header, ...rows] }) {
  const columnHeading = (cell) => (cell ? h("th", { scope: "col" }, explained(cell)) : h("td"));
  const row = ([heading, ...cells]) => h("tr", {}, h("th", { scope: "row" }, prose(heading)), cells.map((cell) => h("td", {}, prose(cell))));
  return h("table.dx-result-table", {},
    h("caption", {}, prose(caption)), h("thead", {}, h("tr", {}, header.map(columnHeading))), h("tbody", {}, rows.map(row)));
}
