// The page: it lays out the open panel, and hands each part what the kernel has sent.

import { AlbumEditor } from "./album/editor.js";
import { ReplacementQuestion } from "./album/replacement.js";
import { button, differs, h, setText } from "./base/dom.js";
import { explained } from "./base/glossary.js";
import { Kernel } from "./base/kernel.js";
import { prose } from "./base/prose.js";
import { shareShortcuts } from "./base/shortcuts.js";
import { showTipsIn } from "./base/tips.js";
import { Player } from "./film/player.js";
import { Footer } from "./frame/footer.js";
import { JobBar } from "./frame/job_bar.js";
import { Navigation } from "./frame/navigation.js";
import { Presenting } from "./frame/presenting.js";
import { Recovery } from "./frame/recovery.js";
import { splitSentence } from "./frame/sentence.js";
import { Sharing } from "./frame/sharing.js";
import { Side } from "./frame/side.js";
import { stepWords } from "./frame/tour.js";
import { Claims } from "./paper/claims.js";
import { PlotCard } from "./plots/card.js";

const ANNOUNCE_MS = 1500;

class App {
  constructor(model, host) {
    this.model = model;
    this.shell = model.get("_shell");
    this.kernel = new Kernel(model, () => this.showSent());
    this.cards = [];
    this.outline = null;
    this.root = h("div.dx-app", { "data-whole": String(this.shell.whole) });
    this.heading = h("h1", { tabindex: -1, "aria-level": !this.shell.whole && 3 });
    this.reading = h("p.dx-reading");
    this.pausedNote = h("p.dx-paused-note", {}, "The run is paused. Press Play to see how it ends.");
    this.remedies = h("span.dx-remedies");
    this.tables = h("div.dx-result-tables");
    this.sentence = h("div.dx-sentence");
    this.announcer = h("p.dx-unseen", { role: "status" });
    this.notices = h("div.dx-notices", { role: "alert" });
    this.parts = h("div.dx-parts");
    this.switches = h("div.dx-switches");
    this.grid = h("div.dx-plots");
    this.question = new ReplacementQuestion(this.kernel);
    this.side = new Side(this);
    this.footer = new Footer(this);
    this.jobs = { automatic: new JobBar(this.kernel), requested: new JobBar(this.kernel) };
    this.sharing = this.shell.whole ? new Sharing(this) : null;
    if (this.sharing && !this.sharing.embedded) {
      this.presenting = new Presenting(this);
      this.navigation = new Navigation(this, this.presenting.button, this.sharing.element);
    }
    this.stageTools = h("div.dx-stage-tools", {}, this.jobs.automatic.element, this.jobs.requested.element);
    this.root.append(
      h("div.dx-sheet", {}, this.navigation?.element,
        h("div.dx-body", {},
          h("div.dx-lead", {}, this.presenting?.tools, this.heading, this.side.promptAbove),
          h("div.dx-result", {}, this.sentence, this.announcer, this.notices),
          this.side.element,
          h("div.dx-stage", {}, this.stageTools, this.parts, this.grid, this.footer.element))),
      this.footer.folds, this.question.element);
    showTipsIn(this.root);
    shareShortcuts(this.root);
    this.holdSentence();
    host.append(Object.assign(this.root, { app: this })); // the browser tests open links through it
    model.on("change", () => this.show());
    this.show();
    this.start();
  }

  get status() {
    return this.model.get("_status");
  }

  get controls() {
    return this.side.controls;
  }

  control(name) {
    return this.side.control(name);
  }

  /** Set the root's data attributes. Only changed values are written, because every write restyles the page. */
  mark(states) {
    for (const [name, state] of Object.entries(states)) {
      if (this.root.dataset[name] !== String(state)) this.root.dataset[name] = String(state);
    }
  }

  async start() {
    const recovery = new Recovery(this);
    const address = recovery.link ?? this.sharing?.unread() ?? {};
    if (!address.query) await this.firstPlots();
    await this.kernel.ask("ready", { ...address, history: recovery.history });
    await recovery.repeatPending();
    await this.firstPlots();
    recovery.finish();
    this.started = true;
    this.mark({ ready: true });
    this.show();
  }

  async firstPlots() {
    const drawn = (card) => card.element.hidden || card.holder.querySelector(card.plot.curves.length ? ".curve .line[d]" : ".tick");
    while (!this.closed && !this.cards.every(drawn)) await new Promise(requestAnimationFrame);
  }

  /** Go to another panel or step. The button that was pressed disappears, so the heading takes the keyboard focus. */
  async go(type, content) {
    await this.kernel.ask(type, content);
    this.heading.focus({ preventScroll: true });
    this.root.scrollIntoView({ block: "start" });
  }

  /** Send an action, and then play the recall again from its cue. */
  async startOver(type, content) {
    const { player } = this;
    if (player) player.rewinds = true;
    await this.kernel.ask(type, content);
    if (player?.rewinds) player.replay();
  }

  /** During a drag the result sentence keeps its greatest height, so that the plots below it do not jump. */
  holdSentence() {
    const hold = (changes) => this.kernel.dragging && this.sentence.style.setProperty("--held", `${changes[0].contentRect.height}px`);
    new ResizeObserver(hold).observe(this.sentence);
  }

  /** Lay out a panel. Its sliders are kept when a drag leaves one of the paper's figures, so that the drag goes on. */
  showOutline(outline) {
    const sameControls = this.outline?.name === outline.name && this.outline.step?.name === outline.step?.name
      && String(this.outline.main) === String(outline.main);
    const step = outline.step && stepWords(this, outline.step);
    this.outline = outline;
    this.mark({ panel: outline.name, figure: outline.figure, layout: step ? "tour" : outline.narrowed ? "strip" : "side" });
    this.heading.replaceChildren(...prose(outline.question));
    this.sentence.replaceChildren(...(step?.text ?? [h("div.dx-words", {}, this.reading, this.remedies, this.pausedNote), this.tables]));
    this.sentence.hidden = !outline.hasSentence;
    this.navigation?.show(outline);
    if (!sameControls) this.side.build(outline, step?.buttons);
    this.switches.replaceChildren(...outline.switches.map((name) => this.control(name)));
    this.side.showOutline(outline);
    this.grid.classList.toggle("dx-clickable", outline.clickSets.length > 0);
    this.buildParts(outline);
    this.footer.build(outline);
    // Pictures need the room at the top, so there the switches go under the plots.
    if (this.player) this.footer.element.prepend(this.switches);
    else this.stageTools.append(this.switches);
  }

  buildParts({ parts }) {
    this.player?.pause();
    this.showPlayed(1);
    this.mark({ paused: false });
    this.player = parts.includes("film") ? new Player(this) : null;
    this.album = parts.includes("album") && this.player ? new AlbumEditor(this, this.player) : null;
    this.claims = parts.includes("claims") ? new Claims(this) : null;
    this.parts.replaceChildren(...[this.album, this.player, this.claims].filter(Boolean).map((part) => part.element));
  }

  showSent() {
    this.mark({ settled: false });
    this.sharing?.updateAddress();
  }

  showPlayed(share) {
    for (const card of this.cards) card.showPlayed(share);
  }

  makeCard(index, figureId) {
    return new PlotCard(this.model, figureId, {
      root: this.root,
      drag: (move, dragging) => this.kernel.drag(move, dragging),
      fileName: () => `${this.outline.figure ? `figure-${this.outline.figure}` : this.outline.name}-${index + 1}`,
      file: async (request) => (await this.kernel.ask("export", { plot: index, ...request }))?.content,
      python: async (request) => (await this.kernel.ask("python", { plot: index, ...request }))?.text,
      // On a panel whose axes are settings, a click sets them.
      pick: ([x, y]) => {
        const [across, up] = this.outline.clickSets;
        if (across) this.kernel.set({ [across]: x, [up]: y });
      },
    });
  }

  showPlots(plots) {
    plots.forEach((plot, index) => {
      if (!this.cards[index]) this.grid.append((this.cards[index] = this.makeCard(index, plot.figure)).element);
      this.cards[index].show(plot, this.outline);
    });
    if (!differs(this.grid, [this.outline.question, plots.map((plot) => plot.name || plot.title)])) return;
    this.cards.forEach((card, index) => {
      card.element.hidden = index >= plots.length;
      card.enlarge(false);
    });
    this.side.markPlotToWatch(this.cards);
    this.countPlots();
    this.presenting?.show();
  }

  countPlots() {
    this.grid.dataset.count = String(this.grid.querySelectorAll(":scope > :not([hidden], .dx-left-out)").length);
  }

  showSentence({ sentence, failed, remedies }) {
    const text = sentence || (failed || !this.outline.hasSentence ? "" : "Computing…");
    if (!this.kernel.dragging) this.sentence.style.removeProperty("--held");
    if (differs(this.remedies, remedies)) {
      this.remedies.replaceChildren(...remedies.map((label, index) => button(prose(label), () => this.applyRemedy(index))));
    }
    if (!differs(this.reading, text)) return;
    const { words, tables } = splitSentence(text);
    this.reading.replaceChildren(...explained(words));
    this.tables.replaceChildren(...tables);
    // A screen reader hears the sentence once the sliders rest.
    clearTimeout(this.announcing);
    this.announcing = setTimeout(() => setText(this.announcer, this.reading.textContent), ANNOUNCE_MS);
  }

  /** A remedy's button disappears once it has worked, so the heading takes the keyboard focus. */
  async applyRemedy(index) {
    await this.startOver("remedy", { index });
    this.heading.focus({ preventScroll: true });
  }

  showNotices({ notices, errors }) {
    if (!differs(this.notices, [notices, errors])) return;
    const dismiss = notices.length && button("Dismiss", () => this.kernel.ask("dismiss"));
    const lines = [...errors.map((text) => ["problem", text]), ...notices];
    this.notices.replaceChildren(h("div", {}, lines.map(([kind, text]) => h(`p.dx-${kind}`, {}, kind === "claim" ? prose(text) : text))), dismiss || "");
    this.notices.hidden = !lines.length;
  }

  show() {
    const { model, kernel, status } = this;
    if (this.outline !== model.get("_outline")) this.showOutline(model.get("_outline"));
    kernel.acknowledge(status);
    const { automatic, requested } = status;
    const fresh = Boolean(automatic) && !automatic.stale;
    this.side.show(status);
    this.showSentence(status);
    this.showNotices(status);
    this.question.show(status.replacement);
    this.jobs.automatic.show(automatic, false);
    this.jobs.requested.show(requested, true);
    this.grid.classList.toggle("dx-faded", status.failed);
    this.showPlots(model.get("_plots"));
    this.player?.screenRow.classList.toggle("dx-faded", !automatic || automatic.faded);
    this.player?.show(model.get("_film"), model.get("_neuron"));
    this.album?.show(model.get("_album"), model.get("_film"), fresh);
    this.claims?.show(model.get("_table"));
    this.sharing?.updateAddress();
    this.mark({ settled: kernel.settled, working: [automatic, requested].some((job) => job?.status === "running") });
  }

  close() {
    this.closed = true;
    this.player?.pause();
    for (const card of this.cards) card.close();
  }
}

export default {
  render({ model, el }) {
    const app = new App(model, el);
    return () => app.close();
  },
};
