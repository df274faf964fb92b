// Building elements. Text always goes in as text, never as markup.

let lastId = 0;
const pageKey = Math.random().toString(36).slice(2, 8);
export const newId = () => `dx-${pageKey}-${++lastId}`;

/**
 * @template {string} Selector
 * @typedef {Selector extends `${infer Tag}.${string}` ? Tag : Selector} TagOf
 */

/**
 * h("button.dx-primary", {onclick}, "Run")
 * @template {string} Selector
 * @param {Selector} selector
 * @param {Record<string, any>} attributes
 * @returns {HTMLElementTagNameMap[TagOf<Selector> & keyof HTMLElementTagNameMap]}
 */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat().filter(Boolean));
  return /** @type {any} */ (element);
}

export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const button = (label, onclick, attributes = {}) => h("button", { type: "button", onclick, ...attributes }, label);

const lastInputs = new WeakMap();

/** Whether `input` differs from the last one given for this element, so that the page is touched only then. */
export function differs(element, input) {
  const key = JSON.stringify(input);
  if (lastInputs.get(element) === key) return false;
  lastInputs.set(element, key);
  return true;
}

export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}
