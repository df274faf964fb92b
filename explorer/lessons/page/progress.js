// A lesson's questions, joined with what the student has answered.

import { findPredictions } from "./predictions.js";

/** A lesson as the server describes it, with a list of its questions in the order of the page. */
export function outline({ file, title, questions }) {
  let count = 0;
  const listed = questions.flatMap(({ html, exercise, question }) => {
    if (exercise) return [{ group: "exercises", key: exercise, label: `Exercise ${exercise}`, question }];
    const found = findPredictions(new DOMParser().parseFromString(html, "text/html"));
    return found.map((each) => ({ group: "predictions", key: each.key, label: `Prediction ${++count}`, question: each.question }));
  });
  return { file, title, questions: listed };
}

/** Each question with the student's `text`, and for an exercise its `result`. */
export function withAnswers(questions, all) {
  return questions.map((each) => ({ ...each, text: "", ...all[each.group][each.key] }));
}

/** Answers to questions that no lesson asks any more, as after a lecturer has reworded one. */
export function otherAnswers(lessons, all) {
  const asked = new Set(lessons.flatMap(({ questions }) => questions.map(({ key }) => key)));
  const others = (group, label) => Object.entries(all[group])
    .filter(([key]) => !asked.has(key))
    .map(([key, entry]) => ({ ...entry, group, key, label: label(key) }));
  return [...others("predictions", () => "Prediction"), ...others("exercises", (name) => `Exercise ${name}`)];
}

export const isDone = ({ group, text, result }) => (group === "exercises" ? result === "right" : Boolean(text.trim()));

export function summary(answered) {
  const count = (group, label) => {
    const questions = answered.filter((each) => each.group === group);
    return questions.length ? `${label}: ${questions.filter(isDone).length} of ${questions.length}.` : "";
  };
  return `${count("predictions", "Predictions made")}\n${count("exercises", "Exercises right")}`.trim();
}
