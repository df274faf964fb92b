// A plot as a file, which the kernel draws, or as Python.

import { download, showText } from "../base/dialogs.js";

const TYPES = { pdf: "application/pdf", svg: "image/svg+xml", png: "image/png", csv: "text/csv" };

/** The kernel knows all of what a plot shows but its `zoom`. */
export function exportActions({ root, fileName, file, python }, zoom) {
  async function save(kind) {
    const [name, content] = [fileName(), await file({ kind, zoom: zoom() })];
    if (content) download(`${name}.${kind}`, Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)), TYPES[kind]);
  }
  const showCode = (code) => code && showText(root, "This plot in Python", "Run it in a notebook or as a script.", code);
  return [
    ...Object.keys(TYPES).map((kind) => [kind.toUpperCase(), () => save(kind)]),
    ...(python ? [["Show as Python", () => python({ zoom: zoom() }).then(showCode)]] : []),
  ];
}
