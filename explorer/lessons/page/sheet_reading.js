// Reading a downloaded answer sheet (sheet.js), so that a student can go on with it.

import { keyOf, letters } from "./keys.js";
import { RESULTS, TITLE } from "./sheet.js";

const LABEL = /^(Exercise|Prediction) ?(.*)\.$/;

/** The key for a row that names none: that of the prediction with its words, in its own lesson and place if possible. */
function keyOfPrediction({ title, name, question }, lessons) {
  const candidates = lessons.flatMap((lesson) => lesson.questions
    .filter(({ earlier_wordings: wordings }) => wordings.includes(letters(question)))
    .map((each) => ({ key: keyOf(each), score: 2 * Number(letters(lesson.title) === letters(title)) + Number(each.name === name) })));
  return candidates.sort((a, b) => b.score - a.score)[0]?.key ?? `sheet ${letters(title)} ${name} ${letters(question)}`;
}

function readRow(row, lessons) {
  const [asked, answer, verdict] = row.cells;
  const label = asked?.querySelector("strong")?.textContent ?? "";
  const [, kind, name] = label.trim().match(LABEL) ?? [];
  if (!kind || !answer?.classList.contains("typed")) return [];
  const question = row.dataset.question ?? asked.textContent.slice(label.length).trim();
  const text = answer.dataset.choice ?? answer.textContent;
  if (kind === "Prediction") {
    const title = row.closest("section")?.querySelector("h2")?.textContent ?? "";
    return [{ group: "predictions", key: row.dataset.key ?? keyOfPrediction({ title, name, question }, lessons), entry: { question, text } }];
  }
  const result = Object.keys(RESULTS).find((each) => RESULTS[each] === verdict?.textContent.trim()) ?? "";
  return [{ group: "exercises", key: row.dataset.key ?? name, entry: { question, text, result } }];
}

/** The student's name and the { group, key, entry } of each answer, or null if the text is not a sheet. */
export function readSheet(html, lessons) {
  // A parsed document runs no script and loads nothing, and only its text is used.
  const page = new DOMParser().parseFromString(html, "text/html");
  if (page.querySelector("h1")?.textContent.trim() !== TITLE) return null;
  const name = page.querySelector("p > .typed")?.textContent.replace(/^_+$/, "").trim() ?? "";
  return { name, rows: [...page.querySelectorAll("tr")].flatMap((row) => readRow(row, lessons)) };
}
