// A step of the guided tour: its text, and the buttons that lead to other steps.

import { button, h } from "../base/dom.js";
import { explained } from "../base/glossary.js";

export function stepWords(app, { name, text, task }) {
  const steps = app.shell.tour;
  const at = steps.findIndex(([each]) => each === name);
  const go = (index) => app.go("tour", { name: steps[index]?.[0] ?? "" });
  const dots = steps.map(([, claim], index) =>
    button(String(index + 1), () => go(index), { "aria-label": `Step ${index + 1}: ${claim}`, "aria-current": index === at && "step" }));
  const last = at === steps.length - 1;
  return {
    text: [h("p.dx-step-text", {}, explained(text)), h("p.dx-task", {}, h("strong", {}, "Try it. "), explained(task))],
    buttons: [
      h("div.dx-row", {}, button("Back", () => go(at - 1), { disabled: at === 0 }),
        button(last ? "Explore on your own" : "Next", () => go(at + 1), { class: "dx-primary" }),
        !last && button("Leave the tour", () => go(-1), { class: "dx-link" })),
      h("div.dx-steps", { role: "group", "aria-label": "Steps of the tour" }, dots),
    ],
  };
}
