// The address, links and set-up files.

import { filePicker } from "../album/upload.js";
import { download, menu, showText } from "../base/dialogs.js";

const LONGEST_BINDER_LINK = 7000;

const panelInAddress = () => new URLSearchParams(location.search).get("panel");

export class Sharing {
  constructor(app) {
    this.app = app;
    this.timer = null;
    this.picker = filePicker(app.kernel, "setup", false, { accept: ".json,application/json", "data-upload": "setup" });
    this.element = menu("Share", "Share, save or open", [
      ["Copy link", () => this.copyLink()],
      ["Save set-up", () => app.kernel.ask("save").then(({ text }) => download("dendrite-explorer.json", text, "application/json"))],
      ["Open set-up…", () => this.picker.click()],
    ]);
    this.element.append(this.picker);
    // Back and Forward change the panel and nothing else, so they lose no work.
    addEventListener("popstate", () => {
      const name = panelInAddress();
      if (this.keepsHistory && app.root.isConnected && name && name !== app.outline.name) app.kernel.ask("panel", { name });
    });
  }

  /** JupyterLab has a history of its own. */
  get keepsHistory() {
    return !document.querySelector(".jp-NotebookPanel-toolbar");
  }

  /** What the address holds that the kernel has not seen: Voila passes on the query, JupyterLab nothing. */
  unread() {
    const [query, fragment] = [location.search.slice(1), location.hash.slice(1)];
    const { readsAddress, openedQuery } = this.app.shell;
    const known = [openedQuery, this.app.status.link].includes(query) && !fragment.startsWith("pictures=");
    // Without a panel in it, the query is the notebook's own.
    return readsAddress && !known && panelInAddress() ? { query, fragment } : {};
  }

  tail(extra = "") {
    const { fragment } = this.app.model.get("_sharing");
    return `?${this.app.status.link}${extra}${fragment && `#${fragment}`}`;
  }

  /** Browsers limit how often the address may change, so during a drag it waits for a pause. */
  updateAddress() {
    clearTimeout(this.timer);
    const write = () => {
      const first = !this.written;
      this.written = performance.now();
      const theme = new URLSearchParams(location.search).get("theme");
      const tail = this.tail(theme ? `&theme=${encodeURIComponent(theme)}` : "");
      // An editor's sandboxed frame has no address to change.
      if (window.origin === "null" || !this.app.kernel.settled || tail === location.search + location.hash) return;
      const moved = this.keepsHistory && !first && panelInAddress() !== this.app.outline.name;
      history[moved ? "pushState" : "replaceState"](history.state, "", location.pathname + tail);
    };
    if (performance.now() - (this.written ?? -Infinity) > 400 && !this.app.kernel.dragging) write();
    else this.timer = setTimeout(write, 150);
  }

  async copyLink() {
    await this.app.kernel.ask("nothing");
    const { binder } = this.app.shell;
    let link = location.origin + location.pathname + this.tail();
    let explanation = "It holds the panel, every setting, the seed and your own pictures.";
    if (binder) {
      link = `${binder.split("?")[0]}?urlpath=${encodeURIComponent(`voila/render/app.ipynb${this.tail()}`)}`;
      explanation += " It starts a Binder of their own for whoever opens it.";
      if (link.length > LONGEST_BINDER_LINK) explanation += " With these pictures it is too long for Binder: save the set-up and send the file.";
    } else if (["localhost", "127.0.0.1", "[::1]"].includes(location.hostname)) {
      explanation += " It works on this computer while the app runs; for others, save the set-up and send the file.";
    }
    showText(this.app.root, "Link to this view", explanation, link).click();
  }
}
