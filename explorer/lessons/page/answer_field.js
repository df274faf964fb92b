// Where an exercise's answer goes: a box for a number, or a choice. Each gives its elements, and its text.

import { h, newId } from "../../ui/page/base/dom.js";
import { fill } from "./answers.js";
import { markup } from "./markup.js";

export function numberField({ label, describedBy, onChange, onEnter }) {
  // No decimal keypad: on some phones it lacks the minus sign.
  const input = h("input", { id: newId(), type: "text", autocomplete: "off", spellcheck: "false", "aria-describedby": describedBy, oninput: onChange, onkeydown: onEnter });
  return {
    parts: [h("label", { for: input.id }, markup(label)), input],
    control: input,
    text: () => input.value,
    show: (text) => fill(input, text),
  };
}

export function choiceField({ choices, describedBy, onChange, onEnter }) {
  const name = newId();
  const radios = choices.map(([value]) => h("input", { type: "radio", name, value, onchange: onChange, onkeydown: onEnter }));
  const group = h("div.dx-choices", { role: "radiogroup", "aria-labelledby": describedBy },
    radios.map((radio, index) => h("label", {}, radio, h("span", {}, markup(choices[index][1])))));
  return {
    parts: [group],
    control: group,
    text: () => radios.find((radio) => radio.checked)?.value ?? "",
    show: (text) => radios.forEach((radio) => (radio.checked = radio.value === text)),
  };
}
