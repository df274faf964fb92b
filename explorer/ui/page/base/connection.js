// The state of the connection to the kernel, as the page template's banner.js announces it.

/** "live", "lost", "blocked" or "ended". Outside our template, as in JupyterLab, it is always "live". */
export const connection = () => document.documentElement.dataset.connection ?? "live";

/** Resolves once the kernel has gone for good. */
export const sessionEnd = new Promise((resolve) => {
  addEventListener("dendrite-connection", () => connection() === "ended" && resolve());
});
