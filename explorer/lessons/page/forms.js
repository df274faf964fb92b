// The forms below the lessons: handing in a sheet, going on from one, and clearing the answers.

import { button, h, setText } from "../../ui/page/base/dom.js";
import { fill } from "./answers.js";
import { keyOf } from "./keys.js";
import { answerSheet } from "./sheet.js";
import { readSheet } from "./sheet_reading.js";

const LARGEST_SHEET_MB = 20;

/** A line for messages, with buttons for a reply. It asks on the page, because an iframe may forbid confirm(). */
function dialogue() {
  const [status, row] = [h("p", { role: "status" }), h("div.course-row")];
  return {
    parts: [status, row],
    /** `replies` are the buttons' labels with what they do. The last one, which does least, gets the focus. */
    say(message, replies = {}) {
      setText(status, message);
      row.replaceChildren(...Object.entries(replies).map(([label, act]) => button(label, act)));
      /** @type {HTMLElement} */ (row.lastElementChild)?.focus();
    },
  };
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

/** `lessons` is a function, since a lesson's exercises may arrive after this form. */
export function offerSheet(place, lessons, answers) {
  const { parts, say } = dialogue();
  const name = h("input", {
    type: "text", autocomplete: "off",
    oninput() {
      answers.update((all) => (all.name = name.value));
      say("");
    },
  });
  function handIn(deliver, anyway) {
    const finish = () => {
      say("");
      deliver(answerSheet(lessons(), answers), name.value);
    };
    if (name.value.trim()) return finish();
    say("Your name is missing, so your lecturer could not tell whose sheet this is. Type it first.", { [anyway]: finish });
    name.focus();
  }
  place.append(
    h("h2", {}, "Hand in your answers"),
    h("p", {}, "The answer sheet is one file with your predictions and answers from every lesson that you have begun."),
    h("div.course-row", {},
      h("label", {}, "Your name", name),
      button("Download the answer sheet", () => handIn(download, "Download it without a name"), { class: "course-primary" }),
      button("Print it", () => handIn(print, "Print it without a name"))),
    ...parts);
  answers.watch(() => fill(name, answers.all.name));
}

export function offerLoading(place, lessons, answers) {
  const { parts, say } = dialogue();
  const picker = h("input", { type: "file", accept: ".html,.htm", hidden: true, onchange: () => load(picker.files[0]).finally(() => (picker.value = "")) });
  const start = button("Load an answer sheet", () => picker.click());

  function heldText({ group, key }) {
    const question = lessons().flatMap(({ questions }) => questions).find((each) => keyOf(each) === key);
    return (question ? answers.get(question) : answers.all[group][key])?.text.trim() ?? "";
  }

  function take(name, rows) {
    answers.update((all) => {
      all.name = name;
      for (const { group, key, entry } of rows) all[group][key] = entry;
    });
    say(`The sheet is loaded. Answers taken from it: ${rows.length}.`);
    start.focus();
  }

  async function load(file) {
    if (!file) return;
    const sheet = file.size <= LARGEST_SHEET_MB * 1e6 && readSheet(await file.text(), lessons());
    if (!sheet) return say(`${file.name} is not an answer sheet. Choose the .html file that “Download the answer sheet” gave you.`);
    const ownName = answers.all.name.trim();
    const rows = sheet.rows.filter((row) => heldText(row) !== row.entry.text);
    const clashes = rows.filter(heldText).length;
    const isOthers = ownName && sheet.name && ownName !== sheet.name;
    if (!clashes && !isOthers) return take(ownName || sheet.name, rows);
    const whose = isOthers ? `The sheet is that of ${sheet.name}, but this browser holds the answers of ${ownName}. ` : "";
    say(`${whose}Questions that have one answer on the sheet and another in this browser: ${clashes}.`, {
      "Prefer the sheet": () => take(sheet.name || ownName, rows),
      "Prefer this browser": () => take(ownName || sheet.name, rows.filter((row) => !heldText(row))),
      Cancel() {
        say("");
        start.focus();
      },
    });
  }

  place.append(
    h("h2", {}, "Go on from a sheet"),
    h("p", {}, "Your answers are kept only in this browser. To go on later or on another computer, download your sheet, and load it there."),
    h("div.course-row", {}, start, picker),
    ...parts);
}

export function offerClearing(place, answers) {
  const { parts, say } = dialogue();
  const finish = (message) => {
    say(message);
    start.focus();
  };
  const start = button("Clear all answers", () => say("Your name and all your predictions and answers will be deleted from this browser. This cannot be undone.", {
    "Yes, clear them"() {
      answers.clear();
      finish("All answers have been cleared.");
    },
    "Keep them": () => finish(""),
  }));
  place.append(
    h("h2", {}, "On a shared computer"),
    h("p", {}, "The next person who uses this browser can see your answers. Download your sheet, and then clear them."),
    h("div.course-row", {}, start),
    ...parts);
}
