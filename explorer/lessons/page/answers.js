// A student's name, predictions and answers, kept in the browser.
//
// Format 1, which every later release must read:
//   { version: 1, name,
//     predictions: { KEY: { question, text } },
//     exercises: { KEY: { question, text, result } } }
// keys.js makes each KEY. A result is "right", "wrong", "unread", "waiting" (for a check) or "" (not checked).

import { inheritedKeys, keyOf } from "./keys.js";

const VERSION = 1;
const KEY = "dendrite-explorer-answers";
const REFUSED = "This browser does not let the page store anything, so your answers will not be kept when you leave or reload it.";
const FULL = "This browser's storage is full, so your newest answers will not be kept when you leave or reload this page.";
const NEWER = "This browser holds answers from a newer release of Dendrite Explorer. They are left as they are, so new answers will not be kept.";

const blank = () => ({ version: VERSION, name: "", predictions: {}, exercises: {} });
const text = (value) => (typeof value === "string" ? value : "");

/** A group of stored answers, without those that are damaged. */
export const soundEntries = (group) => Object.fromEntries(Object.entries(group ?? {}).filter(([, entry]) => typeof entry?.text === "string" && text(entry.question)));

/** The stored answers, without any part that is damaged. */
function parse(stored) {
  let found;
  try {
    found = JSON.parse(stored) ?? {};
  } catch {
    return blank();
  }
  return { version: found.version, name: text(found.name), predictions: soundEntries(found.predictions), exercises: soundEntries(found.exercises) };
}

export const entryFor = ({ group, question }, text, result) => ({ question, text, ...(group === "exercises" && { result }) });

/** Answers that fields on the page show. */
export class WatchedAnswers extends EventTarget {
  announce() {
    this.dispatchEvent(new Event("change"));
  }

  /** Call `show` now and after every change, until the returned function is called. */
  watch(show) {
    this.addEventListener("change", show);
    show();
    return () => this.removeEventListener("change", show);
  }
}

class Answers extends WatchedAnswers {
  constructor(key) {
    super();
    this.key = key;
    this.all = blank();
    /** Why the answers last only as long as this page, or "" if they are kept. */
    this.warning = "";
    /** The file of the lesson that the page shows, and the questions that may inherit an answer. */
    this.course = { lesson: "", questions: [], isWhole: false };
    this.inherited = new Map();
    this.load();
    // Another tab has changed or cleared the answers.
    addEventListener("storage", (event) => [key, null].includes(event.key) && this.refresh());
    addEventListener("pageshow", (event) => event.persisted && this.refresh());
  }

  load() {
    if (this.warning) return;
    try {
      // A full or read-only storage shows itself only on writing.
      localStorage.setItem(`${KEY}-probe`, "1");
      localStorage.removeItem(`${KEY}-probe`);
    } catch {
      this.warning = REFUSED;
    }
    try {
      const found = parse(localStorage.getItem(this.key));
      if (found.version > VERSION) this.warning = NEWER;
      else this.all = { ...found, version: VERSION };
    } catch {
      this.warning = REFUSED;
    }
  }

  announce() {
    this.inherited = inheritedKeys(this.all, this.course.questions, this.course.isWhole);
    super.announce();
  }

  setCourse(course) {
    this.course = course;
    this.announce();
  }

  refresh() {
    this.load();
    this.announce();
  }

  /** Change the newest stored answers, so that two open lessons do not overwrite each other. */
  update(change) {
    this.load();
    change(this.all);
    try {
      if (["", FULL].includes(this.warning)) {
        localStorage.setItem(this.key, JSON.stringify(this.all));
        this.warning = "";
      }
    } catch {
      this.warning = FULL;
    }
    this.announce();
  }

  /** The key of a question, which is of this page's lesson unless it names its own. */
  keyOf(question) {
    return keyOf({ lesson: this.course.lesson, ...question });
  }

  /** The stored { text, result } of a question, if it has one. */
  get(question) {
    const [group, key] = [this.all[question.group], this.keyOf(question)];
    const inherited = group[this.inherited.get(key)];
    return group[key] ?? (inherited?.question === question.question ? inherited : inherited && { text: inherited.text });
  }

  /** An emptied answer is stored too, or else the question would inherit an earlier one again. */
  keep(question, text, result = "") {
    this.update((all) => (all[question.group][this.keyOf(question)] = entryFor(question, text, result)));
  }

  clear() {
    [this.all, this.warning] = [blank(), ""];
    try {
      localStorage.removeItem(this.key);
    } catch {
      this.warning = REFUSED;
    }
    this.refresh();
  }
}

/**
 * Each widget loads its own copy of this module, so the one object that they share lives on the window.
 * @returns {Answers}
 */
export function answersOf(owner) {
  const key = owner ? `${KEY}:${owner}` : KEY;
  return (window[Symbol.for(key)] ??= new Answers(key));
}

/** What may make this browser lose the answers, although it stores them now. */
export function storageRisks() {
  return [
    // Every browser on an iPhone or iPad is built on Safari.
    navigator.vendor?.startsWith("Apple") && "Safari, and every browser on an iPhone or iPad, may delete your answers after seven days without a visit.",
    window.top !== window && "This page is shown inside another site. Your browser may keep these answers apart from those that you type elsewhere, or delete them when it closes.",
  ].filter(Boolean);
}

/** Show a stored text in a field, without moving the cursor of someone who is typing it. */
export function fill(field, stored = "") {
  if (field.value !== stored) field.value = stored;
}
