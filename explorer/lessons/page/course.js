// The index and the lesson pages: prediction boxes, progress, the answer sheet, and clearing the answers.

import { button, h, setText } from "../../ui/page/base/dom.js";
import { answersOf, fill } from "./answers.js";
import { addPredictionBoxes } from "./predictions.js";
import { isDone, outline, summary, withAnswers } from "./progress.js";
import { answerSheet } from "./sheet.js";

const LONGEST_NAME = 120;

function showProgress(entry, { title, questions }, answers) {
  const bar = h("progress", { max: questions.length, "aria-label": `Progress in ${title}` });
  const words = h("span.course-count");
  entry.append(words, bar);
  answers.watch(() => {
    const answered = withAnswers(questions, answers.all);
    bar.value = answered.filter(isDone).length;
    setText(words, summary(answered));
  });
}

function download(sheet, name) {
  const href = URL.createObjectURL(new Blob([sheet], { type: "text/html" }));
  h("a", { href, download: `${["answers", ...name.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []].join("-").slice(0, 60)}.html` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function print(sheet) {
  document.querySelector(".course-printing")?.remove();
  const frame = h("iframe.course-printing", { srcdoc: sheet, title: "Answer sheet", "aria-hidden": "true", tabindex: -1, onload: () => frame.contentWindow.print() });
  document.body.append(frame);
}

function offerSheet(place, lessons, answers) {
  const name = h("input", { type: "text", maxlength: LONGEST_NAME, autocomplete: "off", oninput: () => answers.update((all) => (all.name = name.value)) });
  const sheet = () => answerSheet(lessons, answers.all);
  place.append(
    h("h2", {}, "Hand in your answers"),
    h("p", {}, "The answer sheet is one file with your predictions and answers from every lesson that you have begun."),
    h("div.course-row", {},
      h("label", {}, "Your name", name),
      button("Download the answer sheet", () => download(sheet(), name.value), { class: "course-primary" }),
      button("Print it", () => print(sheet()))));
  answers.watch(() => fill(name, answers.all.name));
}

/** It asks on the page, because an iframe may forbid confirm(). */
function offerClearing(place, answers) {
  const row = h("div.course-row");
  const status = h("p", { role: "status" });
  const start = button("Clear all answers", () => {
    setText(status, "Your name and all your predictions and answers will be deleted from this browser. This cannot be undone.");
    row.replaceChildren(confirm, cancel);
    cancel.focus();
  });
  const finish = (message) => {
    setText(status, message);
    row.replaceChildren(start);
    start.focus();
  };
  const confirm = button("Yes, clear them", () => {
    answers.clear();
    finish("All answers have been cleared.");
  });
  const cancel = button("Keep them", () => finish(""));
  row.append(start);
  place.append(
    h("h2", {}, "On a shared computer"),
    h("p", {}, "Your answers are kept only in this browser, and the next person who uses it can see them. Download your sheet, and then clear them."),
    status, row);
}

/** A theme that the address asks for holds on the other pages too. */
function keepTheme() {
  const theme = new URLSearchParams(location.search).get("theme");
  if (!theme) return;
  for (const link of document.querySelectorAll("a")) {
    if (link.origin === location.origin && !link.hash) link.search = new URLSearchParams({ theme }).toString();
  }
}

async function render(course) {
  const answers = answersOf(course.owner);
  const lessons = course.lessons.map(outline);
  const hasQuestions = lessons.some(({ questions }) => questions.length);
  if (hasQuestions) answers.watch(() => setText(document.getElementById("not-kept"), answers.warning));

  // A lesson's page arrives cell by cell, as its code runs.
  const finishBoxes = addPredictionBoxes(".prose", answers);
  if (document.readyState === "loading") await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  finishBoxes();
  keepTheme();
  if (!hasQuestions) return;

  for (const entry of document.querySelectorAll("[data-lesson]")) {
    const lesson = lessons.find(({ file }) => file === entry.getAttribute("data-lesson"));
    if (lesson.questions.length) showProgress(entry, lesson, answers);
  }
  const [handIn, clearing] = ["hand-in", "clear-answers"].map((id) => document.getElementById(id));
  if (handIn) offerSheet(handIn, lessons, answers);
  if (clearing) offerClearing(clearing, answers);
}

export default { render };
