// One exercise. The browser or the notebook keeps the reply, and the kernel judges it.

import { connection } from "../../ui/page/base/connection.js";
import { button, h, newId, setText } from "../../ui/page/base/dom.js";
import { shareShortcuts } from "../../ui/page/base/shortcuts.js";
import { choiceField, numberField } from "./answer_field.js";
import { answersOf } from "./answers.js";
import { markup } from "./markup.js";
import { notebookOf } from "./notebook.js";
import { showOffer } from "./offer.js";

const SLOW_MS = 5000;
const WAITING = {
  live: "Checking…",
  slow: "The check is taking a while. Your answer is kept, and will be checked as soon as Python replies.",
  lost: "The server cannot be reached. Your answer is kept, and will be checked when the connection is back.",
  ended: "This session has ended. Your answer is kept, and will be checked when you reload the page.",
};
WAITING.blocked = WAITING.lost;

/** Sending fails if the kernel has gone. What has to be asked is asked again later. */
function send(model, message) {
  try {
    if (connection() !== "ended") model.send(message);
  } catch (error) {
    console.warn(error);
  }
}

function solutionFold(model) {
  const content = h("div.dx-solution");
  const ask = () => !model.get("_solution") && send(model, { type: "solution" });
  function show() {
    const meanwhile = connection() === "live" ? "Computing…" : "The solution comes from the server, which cannot be reached.";
    content.replaceChildren(model.get("_solution") ? markup(model.get("_solution")) : h("p", {}, meanwhile));
  }
  show();
  return { element: h("details", { ontoggle: ask }, h("summary", {}, "Solution"), content), show };
}

export default {
  async render({ model, el }) {
    const { question, label, owner } = model.get("_texts");
    const notebook = await notebookOf(model, answersOf(owner));
    const answers = notebook?.answers ?? answersOf(owner);
    const stored = () => answers.get(question);

    const [titleId, questionId] = [newId(), newId()];
    const feedback = h("div.dx-feedback", { role: "status" });
    const [warning, offer] = [h("p.dx-not-kept"), h("p.dx-held-answer")];
    const solution = solutionFold(model);
    const field = (question.choices.length ? choiceField : numberField)({
      label, choices: question.choices, describedBy: questionId,
      onChange: () => enter(""),
      onEnter: (event) => event.key === "Enter" && !event.isComposing && enter("waiting"),
    });
    /** The text that the kernel has last been told, and since when its verdict is awaited. */
    let told = "";
    let awaitedSince = null;

    function say(kind = "", ...words) {
      feedback.dataset.kind = kind;
      feedback.replaceChildren(...words);
      field.control.setAttribute("aria-invalid", String(kind === "wrong" || kind === "unread"));
    }

    function showWaiting() {
      if (awaitedSince === null) return;
      const isSlow = connection() === "live" && performance.now() - awaitedSince >= SLOW_MS / 2;
      say("", WAITING[isSlow ? "slow" : connection()]);
    }

    /** The kernel hears of an unchecked reply too, because it writes the reply into the notebook. */
    function tellKernel(check) {
      [told, awaitedSince] = [field.text(), check ? performance.now() : null];
      say();
      showWaiting();
      if (check) setTimeout(showWaiting, SLOW_MS);
      send(model, { type: check ? "check" : "draft", reply: told });
    }

    /** A check that is "waiting" is stored, so that it is made after a reload too. */
    function enter(result) {
      tellKernel(Boolean(result));
      answers.keep(question, field.text(), result);
    }

    function showAttempt() {
      const { kind, verdict, advice, reply, saved } = model.get("_attempt");
      notebook?.saveCopy(question, saved);
      if (reply !== told || !verdict) return;
      awaitedSince = null;
      say(kind, h("strong", {}, verdict), " ", markup(advice));
      if (reply && stored()?.result !== kind) answers.keep(question, reply, kind);
    }

    /** Follow the stored answer: after a reload, or when another tab has changed or cleared it. */
    function showStored() {
      setText(warning, answers.warning);
      showOffer(offer, question, answers);
      const { text = "", result = "" } = stored() ?? {};
      if (text === told) return;
      field.show(text);
      if (field.text() !== told) tellKernel(Boolean(result));
    }

    function followConnection() {
      solution.show();
      if (awaitedSince !== null && connection() === "live") tellKernel(true);
      else showWaiting();
    }

    const card = h("div.dx-app.dx-exercise", { role: "group", "aria-labelledby": titleId, "data-question": JSON.stringify(question) },
      h("h3", { id: titleId }, `Exercise ${question.name}`),
      h("div.dx-asked", { id: questionId }, markup(question.html)),
      h("div.dx-row", {}, field.parts, button("Check", () => enter("waiting"), { class: "dx-primary" })),
      feedback, offer, warning, solution.element);
    el.append(card);
    shareShortcuts(el);

    // A kernel that outlives its page, as in JupyterLab, may know a reply that was never saved.
    const { reply, kind = "" } = model.get("_attempt");
    if (reply && !stored()) answers.keep(question, reply, kind);
    notebook?.meet(model, card, question);
    const stopWatching = answers.watch(showStored);
    model.on("change:_attempt", showAttempt);
    model.on("change:_solution", solution.show);
    addEventListener("dendrite-connection", followConnection);
    return () => {
      stopWatching();
      model.off("change:_attempt", showAttempt);
      model.off("change:_solution", solution.show);
      removeEventListener("dendrite-connection", followConnection);
    };
  },
};
