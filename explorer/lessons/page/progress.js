// The questions of the lessons (course.py), joined with what the student has answered.

import { keyOf, nameIn } from "./keys.js";

/** A lesson whose questions know its file. `shown` are exercises on the page, which the server may not know yet. */
export function outline(lesson, shown = []) {
  const unknown = shown.filter(({ id }) => !lesson.questions.some((question) => question.id === id));
  // A question with random numbers is another in each run.
  const listed = lesson.questions.filter(({ group, id, name }) =>
    group !== "exercises" || shown.some((each) => each.id === id) || !unknown.some((each) => each.name === name));
  return { ...lesson, questions: [...listed, ...unknown].map((question) => ({ ...question, lesson: lesson.file })) };
}

/** Each question with its `key`, the student's `text`, and for an exercise its `result`. */
export function withAnswers(questions, answers) {
  return questions.map((question) => {
    const { text = "", result = "" } = answers.get(question) ?? {};
    return { ...question, key: keyOf(question), text, result };
  });
}

/** Answers to questions that no lesson asks any more, as after a lecturer has reworded one. */
export function otherAnswers(lessons, answers) {
  const keys = lessons.flatMap(({ questions }) => questions.map(keyOf));
  const used = new Set([...keys, ...keys.map((key) => answers.inherited.get(key))]);
  const others = (group) => Object.entries(answers.all[group])
    .filter(([key, { text }]) => !used.has(key) && text.trim())
    .map(([key, entry]) => ({ ...entry, group, key, name: group === "exercises" ? nameIn(key) : "" }));
  return [...others("predictions"), ...others("exercises")];
}

export const isDone = ({ group, text, result }) => (group === "exercises" ? result === "right" : Boolean(text.trim()));

export function summary(answered) {
  const count = (group, label) => {
    const questions = answered.filter((each) => each.group === group);
    return questions.length ? `${label}: ${questions.filter(isDone).length} of ${questions.length}.` : "";
  };
  return `${count("predictions", "Predictions made")}\n${count("exercises", "Exercises right")}`.trim();
}
