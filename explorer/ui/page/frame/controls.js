// Sliders, lists and check boxes. Each has `element` and `show(value, refusal)`; values travel as text.

import { h, newId, setText } from "../base/dom.js";
import { plain, prose } from "../base/prose.js";

export const pretty = (text) => (text === "inf" ? "∞" : text);
const asNumber = (text) => (text === "inf" ? Infinity : Number(text));

export function makeControl(name, spec, kernel) {
  const make = { number: numberControl, choice: choiceControl, toggle: toggleControl }[spec.kind];
  const control = make(spec, (value, dragging) => kernel.set(value == null ? {} : { [name]: value }, dragging));
  control.element.dataset.setting = name;
  (control.element.querySelector("label") ?? control.element).dataset.tip = spec.meaning;
  return control;
}

function numberControl(spec, send) {
  const name = plain(`${spec.symbol} ${spec.label}`.trim());
  const refusalId = newId();
  const field = h("input", {
    type: "text", autocomplete: "off", spellcheck: "false",
    "aria-label": `${name}, typed value`, "aria-describedby": refusalId,
  });
  const refusal = h("p.dx-refusal", { id: refusalId, role: "alert", hidden: true });
  // The label has no `for`: a tap on it shows its tip, and should not bring up a phone's keyboard.
  const label = h("label", {}, spec.symbol && h("span.dx-symbol", {}, prose(spec.symbol)), spec.label);
  const slider = spec.stops.length
    ? h("input", { type: "range", min: 0, max: spec.stops.length - 1, "aria-label": name, "aria-description": spec.meaning })
    : null;
  const stops = spec.stops.map(asNumber);
  let [typing, pressed, placed] = [false, false, null];

  function place(index, text) {
    placed = text;
    slider.value = index;
    slider.setAttribute("aria-valuetext", text === "inf" ? "infinity" : text);
    slider.style.setProperty("--filled", String(index / (stops.length - 1)));
  }

  field.addEventListener("input", () => (typing = true));
  field.addEventListener("blur", () => (typing = false));
  function submit() {
    if (!typing) return;
    typing = false;
    send(field.value);
  }
  field.addEventListener("change", submit);
  // JupyterLab cancels Enter, and with it the change event.
  field.addEventListener("keydown", (event) => event.key === "Enter" && submit());
  slider?.addEventListener("input", () => {
    const text = spec.stops[slider.value];
    field.value = pretty(text);
    place(slider.value, text);
    send(text, pressed);
  });
  slider?.addEventListener("pointerdown", () => {
    pressed = true;
    const released = new AbortController();
    for (const ending of ["pointerup", "pointercancel"]) {
      window.addEventListener(ending, () => {
        released.abort();
        pressed = false;
        send(null); // an axis shrinks only once the slider is released
      }, { signal: released.signal, capture: true });
    }
  });

  const element = h("div.dx-control", {}, label, field, slider, refusal);
  function show(text, problem) {
    refusal.hidden = !problem;
    setText(refusal, problem ? `${problem}. It stays at ${pretty(text)}.` : "");
    // The user edits the field too, so compare with its content, not with the value that was last shown.
    if (!typing && field.value !== pretty(text)) field.value = pretty(text);
    if (!slider || pressed || placed === text) return;
    const distances = stops.map((stop) => (stop === asNumber(text) ? 0 : Math.abs(stop - asNumber(text))));
    place(distances.indexOf(Math.min(...distances)), text);
  }
  return { element, show };
}

function choiceControl(spec, send) {
  const id = newId();
  const options = spec.options.map(([value, text]) => h("option", { value }, text));
  const list = h("select", { id, onchange: () => send(list.value) }, options);
  return {
    element: h("div.dx-control.dx-choice", {}, h("label", { for: id }, spec.label), list),
    show: (value) => list.value === value || (list.value = value),
  };
}

function toggleControl(spec, send) {
  const box = h("input", { type: "checkbox", onchange: () => send(String(box.checked)) });
  return {
    element: h("label.dx-toggle", {}, box, spec.label),
    show: (value) => (box.checked = value === "true"),
  };
}
