// One exercise. The browser keeps the reply, and the kernel judges it.

import { button, h, newId, setText } from "../../ui/page/base/dom.js";
import { prose } from "../../ui/page/base/prose.js";
import { shareShortcuts } from "../../ui/page/base/shortcuts.js";
import { answersOf, fill } from "./answers.js";
import { addBoxesToNotebooks, updateSavedCopy } from "./notebook.js";

function solutionFold(model) {
  const content = h("div.dx-solution");
  const ask = () => !model.get("_solution").text && model.send({ type: "solution" });
  function show() {
    const { text = "Computing…", code } = model.get("_solution");
    content.replaceChildren(h("p", {}, prose(text)), code ? h("pre", {}, code) : "");
  }
  show();
  return { element: h("details", { ontoggle: ask }, h("summary", {}, "Solution"), content), show };
}

export default {
  render({ model, el }) {
    const { name, question, label, longest, owner } = model.get("_texts");
    const answers = answersOf(owner);
    const [titleId, questionId, fieldId] = [newId(), newId(), newId()];
    const feedback = h("p.dx-feedback", { role: "status" });
    const warning = h("p.dx-not-kept");
    const solution = solutionFold(model);
    // No decimal keypad: on some phones it lacks the minus sign.
    const field = h("input", {
      id: fieldId, type: "text", maxlength: longest, autocomplete: "off", spellcheck: "false", "aria-describedby": questionId,
      oninput() {
        keep("");
        tellKernel(false);
      },
      onkeydown: (event) => event.key === "Enter" && !event.isComposing && tellKernel(true),
    });
    const stored = () => answers.all.exercises[name];
    const keep = (result) => answers.keep("exercises", name, { question, text: field.value, result });

    function say(kind = "", ...words) {
      feedback.dataset.kind = kind;
      feedback.replaceChildren(...words);
      field.setAttribute("aria-invalid", String(kind === "wrong" || kind === "unread"));
    }

    /** The kernel hears of an unchecked reply too, because it writes the reply into the notebook. */
    function tellKernel(check) {
      say("", check ? "Checking…" : "");
      model.send({ type: check ? "check" : "draft", reply: field.value });
    }

    function showAttempt() {
      const { kind, verdict, advice, reply, saved } = model.get("_attempt");
      updateSavedCopy(model, name, saved);
      if (reply !== field.value || !kind) return;
      say(kind, h("strong", {}, verdict), " ", ...prose(advice));
      if (stored()?.result !== kind) keep(kind);
    }

    /** Follow the stored answer: after a reload, or when another tab has changed or cleared it. */
    function showStored() {
      setText(warning, answers.warning);
      if ((stored()?.text ?? "") === field.value) return;
      fill(field, stored()?.text);
      tellKernel(Boolean(stored()?.result));
    }

    el.append(h("div.dx-app.dx-exercise", { role: "group", "aria-labelledby": titleId },
      h("h3", { id: titleId }, `Exercise ${name}`),
      h("p", { id: questionId }, prose(question)),
      h("div.dx-row", {}, h("label", { for: fieldId }, prose(label)), field, button("Check", () => tellKernel(true), { class: "dx-primary" })),
      feedback, warning, solution.element));
    shareShortcuts(el);

    // A kernel that outlives its page, as in JupyterLab, may know a reply that this browser does not.
    const { reply, kind = "" } = model.get("_attempt");
    if (reply && !stored()) answers.keep("exercises", name, { question, text: reply, result: kind });
    const stopWatching = answers.watch(showStored);
    model.on("change:_attempt", showAttempt);
    model.on("change:_solution", solution.show);
    if (!document.body.classList.contains("lesson")) addBoxesToNotebooks(answers);
    return () => {
      stopWatching();
      model.off("change:_attempt", showAttempt);
      model.off("change:_solution", solution.show);
    };
  },
};
