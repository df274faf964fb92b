// Carries over a reload what the address does not hold: the visitor's history, and a view that would be lost with its kernel.

import { connection } from "../base/connection.js";

// A new kernel does not have the file that these messages are about.
const UPLOAD_MESSAGES = ["files", "piece", "pictures", "setup", "refused", "choose", "destination", "store", "discard"];
// Nobody waits for the replies to these any more.
const QUESTIONS = ["export", "python", "equations"];

/** The view is the link that the kernel last sent, and the messages that it had not handled by then. */
export class Recovery {
  constructor(app) {
    this.app = app;
    this.key = `dendrite-explorer-view:${location.pathname}:${app.shell.number}`;
    const saved = withStorage((storage) => JSON.parse(storage.getItem(this.key)));
    this.saved = saved?.address === location.href ? saved : null;
  }

  /** The saved link, as `query` and `fragment`, if there is one. */
  get link() {
    return this.saved?.link;
  }

  /** What Undo and the end of the tour go back to. */
  get history() {
    return this.saved?.history;
  }

  async repeatPending() {
    if (!this.link) return;
    const { kernel } = this.app;
    const { pending } = this.saved;
    for (const { type, ...content } of pending) {
      if (UPLOAD_MESSAGES.includes(type) || QUESTIONS.includes(type)) continue;
      // A button may depend on the results before it. Slider moves need not wait for each other.
      if (type !== "set") await kernel.ask("nothing");
      kernel.ask(type, { ...content, dragging: false });
    }
    if (pending.some(({ type }) => UPLOAD_MESSAGES.includes(type))) {
      kernel.ask("refused", { name: "Your file", reason: "the session ended before the upload was complete" });
    }
    await kernel.ask("nothing");
  }

  /** The view is back. From now on, save it whenever the page is left, or hidden, as a phone may then discard it unannounced. */
  finish() {
    if (this.link) scrollTo(0, this.saved.scroll);
    withStorage((storage) => storage.removeItem(this.key));
    addEventListener("pagehide", () => this.save());
    document.addEventListener("visibilitychange", () => document.hidden && this.save());
  }

  save() {
    const { kernel, model, status, closed, shell } = this.app;
    if (closed) return;
    const { fragment, history } = model.get("_sharing");
    // A break that the page has not noticed yet shows only in its pending messages.
    const unnoticed = kernel.pending.length > 0;
    // A lesson's panel has no address that holds what was drawn in it.
    const drawnInPanel = !shell.readsAddress && history.beforeEdits.length > 0;
    const keepsView = connection() !== "live" || (document.body.dataset.voila && (unnoticed || drawnInPanel));
    const view = { scroll: scrollY, link: { query: status.link, fragment }, pending: kernel.pending };
    // The history fits only a view that comes back as it was left.
    const saved = { address: location.href, ...(keepsView && view), ...((keepsView || shell.readsAddress) && { history }) };
    withStorage((storage) => storage.setItem(this.key, JSON.stringify(saved)));
  }
}

/** A browser may refuse storage, as some do in an iframe. The address then still restores the last drawn view. */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}
