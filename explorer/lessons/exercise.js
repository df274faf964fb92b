// One exercise. The kernel judges the reply.

import { button, h, newId } from "../ui/page/base/dom.js";
import { prose } from "../ui/page/base/prose.js";

export default {
  render({ model, el }) {
    const { title, question, label, solution, code, longest } = model.get("_texts");
    const [titleId, questionId, fieldId] = [newId(), newId(), newId()];
    const feedback = h("p.dx-feedback", { role: "status" });
    // No decimal keypad: on some phones it lacks the minus sign.
    const field = h("input", {
      id: fieldId, type: "text", maxlength: longest, autocomplete: "off", spellcheck: "false",
      "aria-describedby": questionId, oninput: () => say(),
      onkeydown: (event) => event.key === "Enter" && !event.isComposing && check(),
    });

    function say(kind = "", ...words) {
      feedback.dataset.kind = kind;
      feedback.replaceChildren(...words);
      field.setAttribute("aria-invalid", String(kind === "wrong" || kind === "unread"));
    }

    function check() {
      say("", "Checking…");
      model.send({ reply: field.value });
    }

    function showAttempt() {
      const { kind, verdict, advice, reply } = model.get("_attempt");
      if (reply === field.value) say(kind, h("strong", {}, verdict), " ", ...prose(advice));
    }

    // JupyterLab's single-key shortcuts would swallow typing.
    el.append(h("div.dx-app.dx-exercise", { role: "group", "aria-labelledby": titleId, "data-lm-suppress-shortcuts": "true" },
      h("h3", { id: titleId }, title),
      h("p", { id: questionId }, prose(question)),
      h("div.dx-row", {}, h("label", { for: fieldId }, prose(label)), field, button("Check", check, { class: "dx-primary" })),
      feedback,
      h("details", {}, h("summary", {}, "Solution"), h("p", {}, prose(solution)), code && h("pre", {}, code))));
    field.value = model.get("_attempt").reply ?? "";
    showAttempt();
    model.on("change:_attempt", showAttempt);
    return () => model.off("change:_attempt", showAttempt);
  },
};
