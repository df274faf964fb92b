// Light or dark: ?theme= decides, and otherwise the visitor's system.
(() => {
  const asked = new URLSearchParams(location.search).get("theme");
  const system = matchMedia("(prefers-color-scheme: dark)");
  const applyTheme = () => {
    const dark = asked === "dark" || (asked !== "light" && system.matches);
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    const darkSheet = document.getElementById("dark-theme");
    if (darkSheet instanceof HTMLLinkElement) darkSheet.media = dark ? "all" : "not all";
    if (!document.body) return;
    document.body.dataset.jpThemeLight = String(!dark);
    document.body.dataset.jpThemeName = dark ? "JupyterLab Dark" : "JupyterLab Light";
  };
  system.addEventListener("change", applyTheme);
  applyTheme();
  // The body is themed as soon as it exists.
  new MutationObserver((_, observer) => {
    if (!document.body) return;
    applyTheme();
    observer.disconnect();
  }).observe(document.documentElement, { childList: true });
})();
