// The index and the lesson pages: prediction boxes, progress, and the forms below them.

import { h, setText } from "../../ui/page/base/dom.js";
import { answersOf, storageRisks } from "./answers.js";
import { offerClearing, offerLoading, offerSheet } from "./forms.js";
import { addPredictionBoxes, keepScanning } from "./predictions.js";
import { isDone, outline, summary, withAnswers } from "./progress.js";

const COUNTING = "Its exercises are still being counted. Reload to see them.";

function showProgress(entry, { title, questions, is_complete: isComplete }, answers) {
  const bar = h("progress", { max: questions.length || 1, "aria-label": `Progress in ${title}` });
  const words = h("span.course-count");
  entry.append(words, bar);
  answers.watch(() => {
    const answered = withAnswers(questions, answers);
    bar.value = answered.filter(isDone).length;
    setText(words, `${summary(answered)}\n${isComplete ? "" : COUNTING}`.trim());
  });
}

function showWarnings(answers) {
  const place = document.getElementById("not-kept");
  answers.watch(() => setText(place, answers.warning));
  const risks = storageRisks();
  if (risks.length) place.after(h("p.course.course-risks", {}, `${risks.join(" ")} Download your answer sheet before you leave. You can load it again later.`));
}

/** A theme that the address asks for holds on the other pages too. */
function keepTheme() {
  const theme = new URLSearchParams(location.search).get("theme");
  if (!theme) return;
  for (const link of document.querySelectorAll("a")) {
    if (link.origin === location.origin && !link.hash) link.search = new URLSearchParams({ theme }).toString();
  }
}

async function render({ lessons: described, current, owner, hasIndex }) {
  const answers = answersOf(owner);
  const shownExercises = () => [...document.querySelectorAll(".dx-exercise")].map((card) => JSON.parse(card.getAttribute("data-question")));
  const lessons = () => described.map((lesson) => outline(lesson, lesson.file === current ? shownExercises() : []));
  const asksSomething = ({ questions, is_complete: isComplete }) => questions.length > 0 || !isComplete;
  const questions = lessons().flatMap((lesson) => lesson.questions);
  answers.setCourse({ lesson: current, questions, isWhole: hasIndex && described.every((lesson) => lesson.is_complete) });
  if (described.some(asksSomething)) showWarnings(answers);

  // A lesson's page arrives cell by cell, as its code runs.
  const predictions = questions.filter(({ group, lesson }) => group === "predictions" && lesson === current);
  const finishBoxes = keepScanning(document.body, () => addPredictionBoxes([...document.querySelectorAll(".prose")], predictions, answers));
  if (document.readyState === "loading") await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  finishBoxes();
  keepTheme();
  if (!described.some(asksSomething)) return;

  for (const entry of document.querySelectorAll("[data-lesson]")) {
    const lesson = lessons().find(({ file }) => file === entry.getAttribute("data-lesson"));
    if (asksSomething(lesson)) showProgress(entry, lesson, answers);
  }
  const [handIn, clearing] = ["hand-in", "clear-answers"].map((id) => document.getElementById(id));
  if (handIn) [offerSheet, offerLoading].forEach((offer) => offer(handIn, lessons, answers));
  if (clearing) offerClearing(clearing, answers);
}

export default { render };
