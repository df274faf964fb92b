// A job's button, progress and sentence.

import { button, differs, h, setText } from "../base/dom.js";
import { setProse } from "../base/prose.js";
import { splitSentence } from "./sentence.js";

export class JobBar {
  constructor(kernel) {
    this.job = null;
    this.run = button("", () => kernel.ask(this.job.status === "running" ? "stop" : "run"), { class: "dx-primary" });
    this.runOther = button("", () => kernel.ask("run", { size: this.job.otherSize[0] }));
    this.progress = h("progress", { max: 1, "aria-label": "Progress of the computation" });
    this.text = h("span.dx-job-text", { role: "status" });
    this.tables = h("div.dx-result-tables");
    this.element = h("div.dx-job", {}, this.run, this.runOther, this.progress, this.text, this.tables);
  }

  /** An automatic job has a button only to stop it or start it again. */
  show(job, onRequest) {
    this.job = job;
    this.element.hidden = !job?.label;
    if (!job?.label || !differs(this.element, job)) return;
    const running = job.status === "running";
    this.element.dataset.status = job.status;
    this.run.hidden = !onRequest && !running && job.status !== "stopped" && !job.renewable;
    this.run.classList.toggle("dx-primary", !job.renewable);
    setText(this.run, running ? "Cancel" : job.renewable ? "Compute afresh" : job.label);
    this.runOther.hidden = !job.otherSize || running;
    setText(this.runOther, `${onRequest ? "" : "Redraw "}${job.otherSize?.[1]}`);
    this.progress.hidden = !running;
    this.progress.value = job.progress;
    const texts = {
      stale: "**Out of date:** the faded results were simulated at earlier settings.",
      stopped: `**Cancelled** at ${Math.round(100 * job.progress)}%. ${job.reading}`,
    };
    const { words, tables } = splitSentence(texts[job.status] ?? (job.stale ? "" : job.reading));
    setProse(this.text, words);
    this.tables.replaceChildren(...tables);
  }
}
