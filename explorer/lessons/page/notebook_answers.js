// In JupyterLab the answers belong to the notebook, so that they travel with its file, and whoever opens a
// student's notebook sees the student's answers. They are in its metadata, which running the cells leaves alone:
//   dendrite_explorer: { version: 1, answers: { ID: { question, text, result } } }      ID is made in questions.py

import { entryFor, soundEntries, WatchedAnswers } from "./answers.js";

const METADATA = "dendrite_explorer";
const VERSION = 1;
const NEWER = "This notebook holds answers from a newer release of Dendrite Explorer. They are left as they are, so new answers will not be saved in it.";
const RESULTS = { right: "right", "not right": "wrong", "not a number": "unread" };

export class NotebookAnswers extends WatchedAnswers {
  /** `saved` has the answers in the outputs of the notebook's file, and is null if it has never been run. */
  constructor(context, browser, saved) {
    super();
    this.context = context;
    this.browser = browser;
    const stored = context.model.getMetadata(METADATA);
    this.all = soundEntries(stored?.answers ?? saved);
    this.warning = stored?.version > VERSION ? NEWER : "";
    this.isFresh = !stored && !saved;
    if (!stored) this.write();
    // The notebook may be reloaded from its file.
    context.model.metadataChanged.connect((_, { key, newValue }) => {
      if (key !== METADATA || !newValue) return;
      this.all = soundEntries(newValue.answers);
      this.announce();
    });
    browser.watch(() => this.announce());
  }

  inLesson(question) {
    return { ...question, lesson: this.context.path.split("/").at(-1) };
  }

  /** A notebook that nobody has worked in starts with the answers that this browser holds. */
  meet(question) {
    const held = this.browser.get(this.inLesson(question));
    if (this.isFresh && held?.text && !this.get(question)) this.store(question, held.text, held.result ?? "");
  }

  get(question) {
    return this.all[question.id];
  }

  /** The browser's answer to a question, if it is another. */
  offered(question) {
    const held = this.browser.get(this.inLesson(question))?.text;
    return held === this.get(question)?.text ? "" : held;
  }

  /** The browser hears of what is typed here, for the sheet. It does not take over an answer that is only checked. */
  keep(question, text, result = "") {
    const isTyped = text !== this.get(question)?.text;
    const isHeld = text === this.browser.get(this.inLesson(question))?.text;
    this.all[question.id] = entryFor(question, text, result);
    if (isTyped || isHeld) this.browser.keep(this.inLesson(question), text, result);
    this.store(question, text, result);
  }

  store(question, text, result) {
    this.all[question.id] = entryFor(question, text, result);
    this.write();
    this.announce();
  }

  write() {
    if (!this.warning) this.context.model.setMetadata(METADATA, { version: VERSION, answers: structuredClone(this.all) });
  }
}

/** The answers in the plain copies (saved.py) of the file on disk. Running the cells has cleared the open ones. */
async function answersInFile(manager) {
  const { baseUrl, token } = manager.kernel.serverSettings;
  const path = manager.context.path.split("/").map(encodeURIComponent).join("/");
  const response = await fetch(`${baseUrl}api/contents/${path}?type=notebook`, { cache: "no-store", headers: token ? { Authorization: `token ${token}` } : {} });
  const { cells } = (await response.json()).content;
  const html = cells.flatMap(({ outputs = [] }) => outputs.flatMap(({ data }) => data?.["text/html"] ?? [])).join("");
  const copies = [...new DOMParser().parseFromString(html, "text/html").querySelectorAll(".dx-saved-exercise")];
  const entries = copies.map((copy) => {
    const [title, answer] = [copy.querySelector("strong").textContent, copy.lastElementChild];
    const id = copy.getAttribute("data-id") ?? title.slice("Exercise ".length, -1);
    const result = RESULTS[answer.lastChild.textContent.trim().slice(1, -1)] ?? "";
    return [id, { question: title, text: answer.querySelector("code")?.textContent, result }];
  });
  return copies.length ? Object.fromEntries(entries) : null;
}

export async function openAnswers(manager, browser) {
  const hasAnswers = Boolean(manager.context.model.getMetadata(METADATA));
  // A file that cannot be read may be anyone's, so it does not count as fresh.
  return new NotebookAnswers(manager.context, browser, hasAnswers ? null : await answersInFile(manager).catch(() => ({})));
}
