// Opens a lesson's links to handouts and other sites in a new tab, as JupyterLab does.
// In the same tab, even a link that only downloads a file would end the page's kernel.
addEventListener("click", ({ target }) => {
  const link = target instanceof Element ? target.closest(":is(.prose, .output) a[href]") : null;
  if (!(link instanceof HTMLAnchorElement) || link.target || link.hasAttribute("download")) return;
  const folder = new URL(".", location.href).href;
  const isLesson = link.href.startsWith(folder) && /^([^/]*\.ipynb)?([?#]|$)/.test(link.href.slice(folder.length));
  if (!isLesson) link.target = "_blank";
}, { capture: true });
