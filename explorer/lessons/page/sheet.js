// The answer sheet: one HTML file with no script and no link, laid out for paper.
//
// sheet_reading.js and marks/sheets.py read it again. They take the name and the answers from the visible text. A row's
// data-key (keys.js), its data-question, a choice's data-choice and the <time> are hints that a sheet may lack.

import { h } from "../../ui/page/base/dom.js";
import { prose } from "../../ui/page/base/prose.js";
import { markup } from "./markup.js";
import { otherAnswers, summary, withAnswers } from "./progress.js";

export const TITLE = "Dendrite Explorer: answer sheet";
export const RESULTS = { right: "✓ right", wrong: "✗ not right", unread: "not a number" };
const STYLE = `
@page { margin: 18mm; @bottom-right { content: "Page " counter(page) " of " counter(pages); font: 9pt system-ui, sans-serif; } }
body { max-width: 180mm; margin: 0 auto; background: #fff; color: #000; font: 10pt/1.35 system-ui, sans-serif; }
@media screen { body { padding: 16px; } }
h1, h2 { font-family: Charter, Georgia, serif; }
h1 { margin: 0 0 8pt; font-size: 18pt; }
h2 { margin: 18pt 0 0; font-size: 13pt; }
h2, h2 + p { break-after: avoid; }
p { margin: 4pt 0; }
table { width: 100%; border-collapse: collapse; table-layout: fixed; }
tr { break-inside: avoid; }
th, td { padding: 4pt 8pt 4pt 0; border-bottom: 0.5pt solid #999; text-align: left; vertical-align: top; }
th { border-bottom: 1pt solid #000; }
th:nth-child(1) { width: 52%; }
th:nth-child(3) { width: 13%; }
sub { line-height: 0; }
td > p:first-of-type { display: inline; }
td > ul { margin: 2pt 0 0; padding-left: 14pt; }
pre { white-space: pre-wrap; }
.typed { overflow-wrap: anywhere; white-space: pre-wrap; unicode-bidi: plaintext; }
.note { color: #555; }
footer { margin-top: 14pt; }`;

/** A question that no lesson asks has only its stored text, so its formulas are shown as they were written. */
const asWritten = (question) => question.split(/(\$\$?[^$]+\$\$?)/).flatMap((part, index) => (index % 2 ? h("code", {}, part) : prose(part)));

function answerCell(text, choices) {
  const chosen = choices.find(([value]) => value === text);
  if (chosen) return h("td.typed", { "data-choice": text }, markup(chosen[1]));
  return text.trim() ? h("td.typed", {}, text.trim()) : h("td.note", {}, "(no answer)");
}

function row({ group, key, name, question, html, choices = [], text, result }) {
  const label = `${group === "exercises" ? "Exercise" : "Prediction"} ${name}`.trim();
  const verdict = group === "exercises" && text.trim() ? RESULTS[result] ?? "not checked" : "";
  return h("tr", { "data-key": key, "data-question": question },
    h("td", {}, h("strong", {}, `${label}. `), html ? markup(html) : asWritten(question),
      choices.length > 0 && h("ul", {}, choices.map(([, choice]) => h("li", {}, markup(choice))))),
    answerCell(text, choices),
    h("td", {}, verdict));
}

function section(title, note, answered) {
  const head = h("thead", {}, h("tr", {}, ["Question", "Prediction or answer", "Result"].map((name) => h("th", { scope: "col" }, name))));
  return h("section", {}, h("h2", {}, title), h("p", {}, note), h("table", {}, head, h("tbody", {}, answered.map(row))));
}

/** The sheet as HTML. What the student typed goes in as text nodes, so it is never read as markup. */
export function answerSheet(lessons, answers) {
  const sections = [];
  const notBegun = [];
  for (const { title_html: title, questions } of lessons) {
    const answered = withAnswers(questions, answers);
    if (answered.some(({ text }) => text.trim())) sections.push(section(markup(title), summary(answered), answered));
    else if (questions.length) notBegun.push(title);
  }
  const others = otherAnswers(lessons, answers);
  if (others.length) sections.push(section("Other answers", "These questions are from other lessons, or have been reworded since.", others));
  const [name, now] = [answers.all.name.trim(), new Date()];
  const page = h("html", { lang: "en" },
    h("head", {},
      h("meta", { charset: "utf-8" }),
      h("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
      h("title", {}, name ? `${TITLE} of ${name}` : TITLE),
      h("style", {}, STYLE)),
    h("body", {},
      h("h1", {}, TITLE),
      h("p", {}, h("strong", {}, "Name: "), h("span.typed", {}, name || "_".repeat(40))),
      h("p", {}, h("strong", {}, "Date: "), h("time", { datetime: now.toISOString() }, now.toLocaleDateString("en-GB", { dateStyle: "long" }))),
      sections,
      h("footer.note", {},
        notBegun.length > 0 && h("p", {}, markup(`Lessons not begun: ${notBegun.join("; ")}.`)),
        h("p", {}, "The exercises are practice, not an exam: each allows any number of tries and shows its solution. Predictions are not marked."))));
  return `<!DOCTYPE html>\n${page.outerHTML}\n`;
}
