// The address, links and set-up files.

import { filePicker } from "../album/upload.js";
import { connection } from "../base/connection.js";
import { download, menu, showText } from "../base/dialogs.js";
import { h } from "../base/dom.js";

const LONGEST_BINDER_LINK = 7000;
const LONGEST_HUB_LINK = 2000;
const ANSWER_MS = 2000;
// These choose how the page looks, and are no part of the view.
const PAGE_OPTIONS = ["theme", "embed"];

const inAddress = (name) => new URLSearchParams(location.search).get(name) ?? "";

/** Convert a value from a link's text to the type that a set-up file uses, which is the type of its default. */
function asValue(text, usual) {
  const isChoice = typeof usual === "string" && usual !== "inf";
  return isChoice || text === "inf" ? text : JSON.parse(text);
}

export class Sharing {
  constructor(app) {
    this.app = app;
    this.timer = null;
    this.picker = filePicker(app.kernel, "setup", false, { accept: ".json,application/json", "data-upload": "setup" });
    const { binder, hub } = app.model.get("_sharing");
    // Binder, a hub and JupyterLab do not let other sites show their pages in a frame.
    const embeddable = app.shell.readsAddress && document.body.dataset.voila && !binder && !hub;
    this.element = menu("Share", "Share, save or open", [
      ["Copy link", () => this.copyLink()],
      ...(embeddable ? [["Embed this panel…", () => this.showEmbeddingCode()]] : []),
      ["Save set-up", () => this.save(), { "data-saves-setup": true }],
      ["Open set-up…", () => this.picker.click()],
    ]);
    this.element.append(this.picker);
    addEventListener("dendrite-connection", () => this.updateAddress());
    addEventListener("popstate", () => this.keepsHistory && app.root.isConnected && this.followAddress());
  }

  /**
   * Back and Forward change the panel or the tour's step and nothing else, so they lose no work.
   * A link that differs only after its # does not load the page again, so it is opened here.
   */
  followAddress() {
    const { kernel, model } = this.app;
    const [query, fragment] = [location.search.slice(1), location.hash.slice(1)];
    const hasOtherPictures = /^(pictures=|$)/.test(fragment) && fragment !== model.get("_sharing").fragment;
    if (!this.elsewhere) {
      if (hasOtherPictures && query === this.addressQuery()) this.app.startOver("link", { query, fragment });
    } else if (inAddress("tour")) kernel.ask("tour", { name: inAddress("tour") });
    else if (inAddress("panel")) kernel.ask("panel", { name: inAddress("panel") });
  }

  /** Whether the address asks for one panel without the navigation, as a frame on another site does. */
  get embedded() {
    return this.app.shell.readsAddress && inAddress("embed") === "1";
  }

  /** Whether the address names another panel or step than the one on show. */
  get elsewhere() {
    const { name, step } = this.app.outline;
    return inAddress("panel") !== name || inAddress("tour") !== (step?.name ?? "");
  }

  /** JupyterLab has a history of its own. */
  get keepsHistory() {
    return !document.querySelector(".jp-NotebookPanel-toolbar");
  }

  /** The link in the address, if the kernel has not read it. Voila gives the kernel only the query, and JupyterLab nothing. */
  unread() {
    const [query, fragment] = [location.search.slice(1), location.hash.slice(1)];
    const { readsAddress, openedQuery } = this.app.shell;
    const drawn = fragment.startsWith("pictures=") || inAddress("picture_set") === "own";
    const known = [openedQuery, this.app.status.link].includes(query) && !drawn;
    // Without a panel or a step in it, the query is the notebook's own.
    return readsAddress && !known && (inAddress("panel") || inAddress("tour")) ? { query, fragment } : {};
  }

  tail(query = this.app.status.link) {
    const { fragment } = this.app.model.get("_sharing");
    return `?${query}${fragment && `#${fragment}`}`;
  }

  /** The view, with the values that the kernel has yet to see, and the address's own options. */
  addressQuery() {
    const pendingValues = this.app.kernel.pending.flatMap(({ values }) => Object.entries(values ?? {}));
    const options = PAGE_OPTIONS.filter(inAddress).map((name) => [name, inAddress(name)]);
    const query = new URLSearchParams(this.app.status.link);
    for (const [name, text] of [...pendingValues, ...options]) query.set(name, text);
    return String(query);
  }

  /** Browsers limit how often the address may change, and a change slows the page, so it waits for a drag to end. */
  updateAddress() {
    clearTimeout(this.timer);
    // While the kernel is out of reach it cannot settle, and the address is what a new Binder starts from.
    const isDue = () => this.app.started && (this.app.kernel.settled || connection() !== "live");
    if (this.app.kernel.dragging || !isDue()) return;
    const write = () => {
      const first = !this.written;
      this.written = performance.now();
      const tail = this.tail(this.addressQuery());
      // An editor's sandboxed frame has no address to change.
      if (window.origin === "null" || !isDue() || tail === location.search + location.hash) return;
      const moved = this.keepsHistory && !first && this.elsewhere;
      history[moved ? "pushState" : "replaceState"](history.state, "", location.pathname + tail);
    };
    if (performance.now() - (this.written ?? -Infinity) > 400) write();
    else this.timer = setTimeout(write, 150);
  }

  /** Whether the kernel has caught up with the page. One that has ended never will, so the wait is short. */
  async caughtUp() {
    const { kernel } = this.app;
    if (kernel.settled) return true;
    const late = new Promise((resolve) => setTimeout(resolve, ANSWER_MS));
    const answered = (async () => kernel.ask("nothing"))().catch(() => {});
    await Promise.race([answered, late]);
    return kernel.settled;
  }

  async save() {
    await this.caughtUp();
    const file = JSON.parse(this.app.model.get("_sharing").file);
    for (const [name, text] of new URLSearchParams(this.app.status.link)) {
      if (name in file.values) file.values[name] = asValue(text, file.values[name]);
      else if (name !== "v") file[name] = text;
    }
    download("dendrite-explorer.json", `${JSON.stringify(file, null, 1)}\n`, "application/json");
  }

  /** A link that works for other people, and a sentence that says where it works. */
  linkForOthers() {
    const { binder, hub } = this.app.model.get("_sharing");
    if (binder) {
      const link = `${binder}?urlpath=${encodeURIComponent(`voila/render/app.ipynb${this.tail()}`)}`;
      if (link.length <= LONGEST_BINDER_LINK) return [link, "Whoever opens it gets a Binder of their own."];
      return [link, "With these pictures the link is too long for Binder. Save the set-up and send that file instead."];
    }
    if (hub) {
      // The prefix is cut by its number of parts, because the hub and the browser may escape a user's name differently.
      const path = location.pathname.split("/").slice(hub.own.split("/").length - 1).join("/");
      const link = new URL(hub.anyone + path, location.origin).href + this.tail();
      const reach = "Others on this hub open it in their own server, where this notebook must have the same path.";
      // Signing in drops what follows the #.
      if (link.length <= LONGEST_HUB_LINK) return [link.replace("#", "&"), reach];
      return [link, `${reach} They get your pictures only if they have signed in first.`];
    }
    const local = ["localhost", "127.0.0.1", "[::1]"].includes(location.hostname);
    const reach = local ? "It works only on this computer, while the app runs. For other people, save the set-up and send that file." : "";
    return [location.origin + location.pathname + this.tail(), reach];
  }

  async copyLink() {
    const age = (await this.caughtUp()) ? "" : "Your last change has had no answer from the server, so the link shows the view before that change.";
    const [link, reach] = this.linkForOthers();
    const transfer = new URLSearchParams(this.app.status.link).get("transfer");
    const code = transfer ? ` It names your branch function ${transfer}, but cannot hold its code.` : "";
    const explanation = `This link holds the panel, every setting, the seed and your own pictures.${code} ${reach} ${age}`;
    showText(this.app.root, "Link to this view", explanation.trim(), link).click();
  }

  async showEmbeddingCode() {
    await this.caughtUp();
    const src = location.origin + location.pathname + this.tail(`${this.app.status.link}&embed=1`);
    const frame = h("iframe", { src, title: `Dendrite Explorer: ${this.app.outline.title}`, width: "100%", height: 720, style: "border: 0" });
    frame.removeAttribute("class");
    const explanation = "Paste this into a web page to show this view without the navigation. " +
      "The server must be started with --embed-in and the address of that site.";
    showText(this.app.root, "Embed this panel", explanation, frame.outerHTML).click();
  }

  /** A link from an embedded panel to the same view in the whole dashboard. */
  linkToDashboard() {
    const follow = () => (link.href = location.pathname + this.tail());
    const link = h("a.dx-next", { target: "_blank", onpointerdown: follow, onfocus: follow }, "Open in Dendrite Explorer");
    follow();
    return link;
  }
}
