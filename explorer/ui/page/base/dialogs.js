// Menus, text to copy, and downloads.

import { button, h } from "./dom.js";

/** A button that unfolds a list of [label, action, attributes]. */
export function menu(label, name, items) {
  const summary = h("summary", { "aria-label": name }, label);
  const list = items.map(([text, action, attributes]) =>
    button(text, () => {
      close();
      action();
    }, attributes),
  );
  const element = h("details.dx-menu", {}, summary, h("div", {}, list));
  function close() {
    element.open = false;
    summary.focus();
  }
  element.addEventListener("keydown", (event) => event.key === "Escape" && close());
  // Safari does not focus a pressed button, and the list would fold before the click.
  element.lastChild.addEventListener("mousedown", (event) => event.preventDefault());
  element.addEventListener("focusout", (event) => element.contains(/** @type {Node} */ (event.relatedTarget)) || (element.open = false));
  return element;
}

/** Show text to copy. */
export function showText(root, title, explanation, text) {
  const area = h("textarea", { readonly: true, "aria-label": title, spellcheck: "false" }, text);
  area.rows = Math.min(22, Math.max(4, text.split("\n").length));
  const copy = button("Copy", async () => {
    area.select();
    // The clipboard API is missing on plain http, as in a classroom's local network.
    const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
    copy.textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }, { class: "dx-primary", autofocus: true });
  const actions = h("div.dx-row", {}, copy, button("Close", () => dialog.close()));
  const dialog = h("dialog", { "aria-label": title, onclose: () => dialog.remove() },
    h("h2", {}, title), h("p", {}, explanation), area, actions);
  root.append(dialog);
  dialog.showModal();
  return copy;
}

export function download(name, content, type) {
  const address = URL.createObjectURL(new Blob([content], { type }));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}
