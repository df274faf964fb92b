// Carries a panel's view over a reload that happens while the page is out of touch with its kernel.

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

  async repeatPending() {
    if (!this.saved) return;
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

  /** The view is back. From now on, save it whenever the page is left while out of touch. */
  finish() {
    if (this.saved) scrollTo(0, this.saved.scroll);
    withStorage((storage) => storage.removeItem(this.key));
    addEventListener("pagehide", () => this.save());
  }

  save() {
    const { kernel, model, status, closed } = this.app;
    // A break that the page has not noticed yet shows only in its pending messages.
    const unnoticed = document.body.dataset.voila && kernel.pending.length > 0;
    if (closed || (connection() === "live" && !unnoticed)) return;
    const link = { query: status.link, fragment: model.get("_sharing").fragment };
    const view = { address: location.href, scroll: scrollY, link, pending: kernel.pending };
    withStorage((storage) => storage.setItem(this.key, JSON.stringify(view)));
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
