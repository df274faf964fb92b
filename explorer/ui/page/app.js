// The page: navigation, the open panel's frame, and its parts.

import { AlbumEditor } from "./album/editor.js";
import { button, differs, h, setText } from "./base/dom.js";
import { embed, release } from "./base/embedding.js";
import { Kernel } from "./base/kernel.js";
import { prose, setProse } from "./base/prose.js";
import { Player } from "./film/player.js";
import { makeControl } from "./frame/controls.js";
import { JobBar } from "./frame/job_bar.js";
import { Sharing } from "./frame/sharing.js";
import { Claims } from "./paper/claims.js";
import { PlotCard } from "./plots/card.js";

class App {
  constructor(model, host) {
    this.model = model;
    this.shell = model.get("_shell");
    this.kernel = new Kernel(model, () => (this.root.dataset.settled = "false"));
    this.cards = [];
    this.outline = null;
    this.heading = h("h1", { tabindex: -1 });
    this.reading = h("p.dx-reading");
    this.announcer = h("p.dx-unseen", { role: "status" });
    this.notices = h("div.dx-notices", { role: "alert" });
    this.parts = h("div.dx-parts");
    this.switches = h("div.dx-switches");
    this.remedies = h("span.dx-remedies");
    this.grid = h("div.dx-plots");
    this.sidebar = h("div.dx-sidebar", { role: "group", "aria-label": "Settings" });
    this.guide = h("div.dx-guide");
    this.footer = h("div.dx-footer");
    this.jobs = { automatic: new JobBar(this.kernel), requested: new JobBar(this.kernel) };
    this.sharing = this.shell.whole ? new Sharing(this) : null;
    // JupyterLab's single-key shortcuts would swallow typing and the arrow keys.
    this.root = h("div.dx-app", { "data-lm-suppress-shortcuts": "true", "data-whole": this.shell.whole ? "true" : "false" },
      this.shell.whole && this.bar(),
      h("div.dx-body", {},
        h("div.dx-lead", {}, this.heading, h("div.dx-sentence", {}, this.reading, this.remedies), this.announcer, this.notices),
        h("div.dx-side", {}, this.sidebar, this.guide),
        h("div.dx-stage", {}, this.jobs.automatic.element, this.jobs.requested.element, this.parts, this.switches, this.grid, this.footer)));
    host.append(Object.assign(this.root, { app: this })); // the browser tests open links through it
    model.on("change", () => this.show());
    this.show();
    this.start();
  }

  get status() {
    return this.model.get("_status");
  }

  async start() {
    const address = this.sharing?.unread() ?? {};
    if (!address.query) await this.firstPlots();
    await this.kernel.ask("ready", address);
    await this.firstPlots();
    this.started = true;
    this.root.dataset.ready = "true";
    this.show();
  }

  async firstPlots() {
    const drawn = (card) => card.element.hidden || card.holder.querySelector(card.plot.curves.length ? ".curve .line[d]" : ".tick");
    while (!this.closed && !this.cards.every(drawn)) await new Promise(requestAnimationFrame);
  }

  bar() {
    const open = (name) => this.kernel.ask("panel", { name });
    this.tabs = this.shell.panels.map(([name, title]) => button(title, () => open(name), { "data-panel": name }));
    this.list = h("select", { "aria-label": "Panel", onchange: () => open(this.list.value) },
      this.shell.panels.map(([value, title]) => h("option", { value }, title)));
    return h("div.dx-bar", {}, h("span.dx-brand", {}, "Dendrite ", h("span", {}, "Explorer")),
      h("nav", { "aria-label": "Panels" }, this.tabs, this.list), this.sharing.element);
  }

  /** Leave by a button that the next panel does not have, so focus needs a new home. */
  async go(type, content) {
    await this.kernel.ask(type, content);
    this.heading.focus({ preventScroll: true });
    this.root.scrollIntoView({ block: "start" });
  }

  /** An action after which the recall plays from its cue. */
  async startOver(type, content) {
    const { player } = this;
    if (player) player.rewinds = true;
    await this.kernel.ask(type, content);
    if (player?.rewinds) player.replay();
  }

  control(name) {
    this.controls[name] = makeControl(name, this.outline.controls[name], this.kernel);
    return this.controls[name].element;
  }

  /** Leaving a figure by a slider keeps the sliders, so that the drag goes on. */
  showOutline(outline) {
    const samePanel = this.outline?.name === outline.name;
    this.outline = outline;
    Object.assign(this.root.dataset, { panel: outline.name, figure: outline.figure });
    this.heading.replaceChildren(...prose(outline.question));
    for (const tab of this.tabs ?? []) tab.setAttribute("aria-current", tab.dataset.panel === outline.name ? "page" : "false");
    if (this.list) this.list.value = outline.name;
    if (!samePanel) this.buildSide(outline);
    this.pin.hidden = !outline.canPin;
    for (const chip of this.chips) chip.setAttribute("aria-pressed", chip.dataset.figure === outline.figure);
    this.grid.classList.toggle("dx-clickable", outline.clickSets.length > 0);
    this.buildParts(outline);
    this.buildFooter(outline);
  }

  buildSide({ name, main, folded, switches, prompts, figures }) {
    this.controls = {};
    this.switches.replaceChildren(...switches.map((each) => this.control(each)));
    this.pin = button("Pin curves", () => this.kernel.ask("pin"), { title: "Keep these curves, to compare them with the next setting" });
    const reset = button("Reset", () => this.startOver("reset").then(() => this.showNotice()), { title: "Put this panel's settings back" });
    const more = folded.length && h("details.dx-more", {}, h("summary", {}, "More settings"), h("div.dx-controls", {}, folded.map((each) => this.control(each))));
    this.sidebar.replaceChildren(h("div.dx-controls", {}, main.map((each) => this.control(each))), more || "", h("div.dx-row", {}, this.pin, reset));
    this.sidebar.parentNode.hidden = !main.length;
    this.chips = figures.map((figure) => button(`Fig. ${figure}`, () =>
      this.outline.figure === figure ? this.kernel.ask("panel", { name }) : this.kernel.ask("figure", { name: figure }),
      { "data-figure": figure }));
    this.prompts = prompts.map(([text, notice], index) => h("li", {},
      button(prose(text), () => this.startOver("prompt", { index }).then(() => this.showNotice(index)), { class: "dx-link" }),
      h("p", { hidden: true }, prose(notice))));
    // A notebook that embeds a panel brings its own tasks.
    this.guide.replaceChildren(
      ...(this.shell.whole ? [h("h2", {}, "Try this"), h("ol", { "aria-live": "polite" }, this.prompts)] : []),
      ...(figures.length ? [h("h2", {}, "As in the paper"), h("div.dx-row", {}, this.chips)] : []));
  }

  showNotice(chosen) {
    this.prompts.forEach((prompt, index) => (prompt.lastChild.hidden = index !== chosen));
  }

  buildParts({ parts }) {
    this.player?.pause();
    this.showPlayed(1);
    this.player = parts.includes("film") ? new Player(this) : null;
    this.album = parts.includes("album") ? new AlbumEditor(this, this.player) : null;
    this.claims = parts.includes("claims") ? new Claims(this) : null;
    this.parts.replaceChildren(...[this.album, this.player, this.claims].filter(Boolean).map((part) => part.element));
  }

  buildFooter({ note, hasEquations }) {
    this.maths?.then(release);
    this.maths = null;
    const holder = h("div.dx-maths", { tabindex: 0, role: "group", "aria-label": "Equations" });
    const load = () => (this.maths ??= this.kernel.ask("equations").then(({ widget }) => embed(this.model, widget, holder)));
    this.footer.replaceChildren(note && h("p.dx-note", {}, prose(note)),
      hasEquations ? h("details", { ontoggle: load }, h("summary", {}, "Equations"), holder) : "");
  }

  showPlayed(share) {
    for (const card of this.cards) {
      card.holder.style.setProperty("--played", !card.plot?.curves.some((curve) => curve[2] === "played") ? 1 : share);
    }
  }

  makeCard(index, figureId) {
    const text = async (type) => (await this.kernel.ask(type, { plot: index }))?.text;
    return new PlotCard(this.model, figureId, {
      root: this.root,
      kernel: this.kernel,
      index,
      fileName: () => `${this.outline.figure ? `figure-${this.outline.figure}` : this.outline.name}-${index + 1}`,
      csv: () => text("csv"),
      python: () => text("python"),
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
      this.cards[index].show(plot);
    });
    if (!differs(this.grid, plots.length)) return;
    this.cards.forEach((card, index) => (card.element.hidden = index >= plots.length));
    this.grid.dataset.count = plots.length;
  }

  showNotices({ notices, errors }) {
    if (!differs(this.notices, [notices, errors])) return;
    const dismiss = notices.length && button("Dismiss", () => this.kernel.ask("dismiss"));
    const lines = [...errors.map((text) => ["problem", text]), ...notices];
    this.notices.replaceChildren(h("div", {}, lines.map(([kind, text]) => h(`p.dx-${kind}`, {}, text))), dismiss || "");
    this.notices.hidden = !lines.length;
  }

  show() {
    const { model, kernel, status } = this;
    if (differs(this.heading, model.get("_outline"))) this.showOutline(model.get("_outline"));
    kernel.acknowledge(status.answered);
    if (kernel.settled || !this.valuesShown?.has(this.controls)) {
      this.valuesShown = new WeakSet([this.controls]);
      for (const [name, control] of Object.entries(this.controls)) control.show(status.values[name], status.refusals[name]);
    }
    const automatic = status.automatic;
    const fresh = Boolean(automatic) && !automatic.stale;
    const added = automatic && !automatic.label ? automatic.reading : "";
    setProse(this.reading, `${status.reading} ${added}`.trim() || (status.failed ? "" : "Computing…"));
    if (differs(this.remedies, status.remedies)) {
      this.remedies.replaceChildren(...status.remedies.map((label, index) => button(prose(label), () => this.startOver("remedy", { index }))));
    }
    this.announce();
    this.showNotices(status);
    setText(this.pin, status.pinned ? "Unpin curves" : "Pin curves");
    this.jobs.automatic.show(automatic, false);
    this.jobs.requested.show(status.requested, true);
    this.grid.classList.toggle("dx-faded", status.failed);
    this.showPlots(model.get("_plots"));
    this.player?.screenRow.classList.toggle("dx-faded", !fresh);
    this.player?.show(model.get("_film"));
    this.album?.show(model.get("_album"), model.get("_film"), fresh);
    this.claims?.show(model.get("_table"));
    if (this.started && kernel.settled) this.sharing?.updateAddress();
    const working = status.refining || [automatic, status.requested].some((job) => job?.status === "running");
    Object.assign(this.root.dataset, { settled: kernel.settled, working });
  }

  /** A screen reader hears the sentence once the sliders rest. */
  announce() {
    clearTimeout(this.announcing);
    this.announcing = setTimeout(() => setText(this.announcer, this.reading.textContent), 1500);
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
