// A student's name, predictions and answers, kept in the browser.
//
// Format 1, which every later release must read:
//   { version: 1, name,
//     predictions: { KEY: { question, text } },            KEY is made in predictions.js
//     exercises: { "1.2": { question, text, result } } }   result is "right", "wrong", "unread" or "" (not checked)

const VERSION = 1;
const KEY = "dendrite-explorer-answers";
const REFUSED = "This browser does not let the page store anything, so your answers will not be kept when you leave or reload it.";
const NEWER = "This browser holds answers from a newer release of Dendrite Explorer. They are left as they are, so new answers will not be kept.";

const blank = () => ({ version: VERSION, name: "", predictions: {}, exercises: {} });
const text = (value) => (typeof value === "string" ? value : "");

/** The stored answers, without any part that is damaged. */
function parse(stored) {
  let found;
  try {
    found = JSON.parse(stored) ?? {};
  } catch {
    return blank();
  }
  const entries = (group) => Object.fromEntries(Object.entries(group ?? {}).filter(([, entry]) => text(entry?.text) && text(entry.question)));
  return { version: found.version, name: text(found.name), predictions: entries(found.predictions), exercises: entries(found.exercises) };
}

class Answers extends EventTarget {
  constructor(key) {
    super();
    this.key = key;
    this.all = blank();
    /** Why the answers last only as long as this page, or "" if they are kept. */
    this.warning = "";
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

  refresh() {
    this.load();
    this.dispatchEvent(new Event("change"));
  }

  /** Change the newest stored answers, so that two open lessons do not overwrite each other. */
  update(change) {
    this.load();
    change(this.all);
    try {
      if (!this.warning) localStorage.setItem(this.key, JSON.stringify(this.all));
    } catch {
      this.warning = REFUSED;
    }
    this.dispatchEvent(new Event("change"));
  }

  /** @param {"predictions" | "exercises"} group */
  keep(group, key, entry) {
    this.update((all) => {
      if (entry.text) all[group][key] = entry;
      else delete all[group][key];
    });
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

  /** Call `show` now and after every change, until the returned function is called. */
  watch(show) {
    this.addEventListener("change", show);
    show();
    return () => this.removeEventListener("change", show);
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

/** Show a stored text in a field, without moving the cursor of someone who is typing it. */
export function fill(field, stored = "") {
  if (field.value !== stored) field.value = stored;
}
