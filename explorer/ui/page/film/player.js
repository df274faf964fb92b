// The player: the stored picture, the cue, and both networks recalling it.

import { button, h, setText } from "../base/dom.js";
import { setProse } from "../base/prose.js";
import { Mechanism } from "./mechanism.js";
import { bitsOf, INKS, NETWORKS, paint, PAPER } from "./pixels.js";

const FRAMES_PER_SECOND = 40;
const LONGEST_SHORT_CAPTION = 30; // in characters

const overlapInWords = (overlap) => `m = ${overlap.toFixed(2).replace("-", "−")}`;

class Screen {
  constructor(name, title) {
    this.canvas = h("canvas", { width: 1, height: 1, role: "img", "aria-label": title });
    this.caption = h("span.dx-caption", { "data-tip": "The overlap m measures how well the state matches the stored picture. It is 1 if every pixel is right, and 0 if half of them are." });
    this.element = h("figure.dx-screen", { "data-screen": name },
      h("figcaption", {}, title), h("div", {}, this.canvas), this.caption);
    this.element.classList.add(NETWORKS.includes(name) ? "dx-running" : "dx-still");
  }
}

export class Player {
  constructor(app) {
    this.app = app;
    this.film = null;
    this.frame = 0;
    this.request = null;
    this.rewinds = true;
    this.changedAtCue = false; // a setting has changed while the film stood at its cue
    this.editor = null; // in the Memory lab, the editor paints the stored picture and the cue
    this.networks = app.outline.networks;
    this.screens = {
      picture: new Screen("picture", "Stored picture"),
      cue: new Screen("cue", "Damaged cue"),
      linear: new Screen("linear", "Linear network"),
      dendritic: new Screen("dendritic", "Dendritic network"),
    };
    this.playButton = button("Play", () => (this.request ? this.pause() : this.play()), { class: "dx-primary dx-play" });
    this.time = h("input", { type: "range", min: 0, value: 0, "aria-label": "Time in the run", oninput: () => this.seek(Number(this.time.value)) });
    this.clock = h("span.dx-clock", { "data-tip": "In one sweep, a network of N neurons makes N updates, each of one neuron chosen at random." });
    const newCue = () => app.startOver("reseed");
    const transport = h("div.dx-transport", { role: "group", "aria-label": "Player" },
      this.playButton, button("Step", () => this.step(), { title: "Go forward by one sweep" }),
      button("Restart", () => this.seek(0), { title: "Go back to the cue" }), button("New cue", newCue), this.time, this.clock);
    this.screenRow = h("div.dx-screens", {}, ["picture", "cue", ...this.networks].map((name) => this.screens[name].element));
    this.element = h("div.dx-film", {}, this.screenRow, transport);
    this.mechanism = app.outline.parts.includes("mechanism") ? new Mechanism(app.kernel, this.screens, this.networks) : null;
    this.element.classList.toggle("dx-mechanism", Boolean(this.mechanism));
    this.element.style.setProperty("--networks", this.networks.length);
    for (const name of this.networks) setText(this.screens[name].caption, "starting…");
  }

  get last() {
    return this.film.time.length - 1;
  }

  /** A run that waits at its cue would hide what a slider has done, so it plays once the hand lets go. */
  show(film, neuron) {
    if (!film.time) return;
    if (this.mechanism && neuron.branches && neuron !== this.mechanism.neuron) {
      this.mechanism.take(neuron, film.shape);
      if (film === this.film) this.mechanism.draw(this.frame);
    }
    if (film !== this.film) this.take(film);
    if (this.changedAtCue && !this.app.kernel.dragging) this.replay();
  }

  /** A slider's new run shows at the same moment as the old one, so that a drag shows its effect at once. */
  take(film) {
    this.changedAtCue = this.frame === 0 && !this.request;
    const share = this.film ? this.frame / this.last : 0;
    this.film = film;
    this.time.max = String(this.last);
    this.frame = Math.round(share * this.last);
    this.paintStills();
    this.draw();
    if (this.rewinds) this.replay();
  }

  paintStills() {
    const { shape, picture, states, overlaps } = this.film;
    if (!this.editor) {
      for (const [name, bits] of Object.entries({ picture: bitsOf(picture, shape), cue: bitsOf(states.linear, shape) })) {
        paint(this.screens[name].canvas, shape, (pixel) => (bits(pixel) ? INKS.picture : PAPER));
      }
    }
    setText(this.screens.picture.caption, `${shape[0] * shape[1]} neurons, m = 1`);
    setText(this.screens.cue.caption, overlapInWords(overlaps.linear[0]));
  }

  replay() {
    this.rewinds = this.changedAtCue = false;
    if (!this.film) return;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.seek(this.last);
    this.seek(0);
    this.play();
  }

  draw() {
    const { shape, states, overlaps, outcomes, remarks, time } = this.film;
    for (const name of this.networks) {
      const bits = bitsOf(states[name], shape, this.frame);
      paint(this.screens[name].canvas, shape, (pixel) => (bits(pixel) ? INKS[name] : PAPER));
      const overlap = overlapInWords(overlaps[name][this.frame]);
      const ending = `**${outcomes[name]}**${remarks[name].replace("{m}", overlap)}`;
      setProse(this.screens[name].caption, this.frame === this.last ? ending : overlap);
      this.screens[name].element.classList.toggle("dx-wordy", this.frame === this.last && ending.length > LONGEST_SHORT_CAPTION);
    }
    const clock = `sweep ${time[this.frame].toFixed(1)} of ${time[this.last]}`;
    this.time.value = this.element.dataset.frame = String(this.frame);
    this.time.setAttribute("aria-valuetext", clock);
    this.time.style.setProperty("--filled", String(this.frame / this.last));
    setText(this.clock, clock);
    this.mechanism?.draw(this.frame);
    this.app.showPlayed(this.frame / this.last);
    this.showButton();
  }

  showButton() {
    setText(this.playButton, this.request ? "Pause" : this.film && this.frame === this.last ? "Replay" : "Play");
    this.app.mark({ paused: Boolean(this.film) && !this.request && this.frame < this.last });
  }

  play() {
    if (!this.film) return;
    if (this.frame === this.last) this.frame = 0;
    let [before, owed] = [null, 0];
    const advance = (now) => {
      owed += (Math.min(now - (before ?? now), 100) * FRAMES_PER_SECOND) / 1000;
      before = now;
      const frames = Math.floor(owed);
      owed -= frames;
      this.frame = Math.min(this.frame + frames, this.last);
      this.request = this.frame < this.last ? requestAnimationFrame(advance) : null;
      if (frames || !this.request) this.draw();
    };
    this.request = requestAnimationFrame(advance);
    this.draw();
  }

  pause() {
    cancelAnimationFrame(this.request);
    this.request = null;
    this.showButton();
  }

  seek(frame) {
    if (!this.film) return;
    this.pause();
    this.frame = frame;
    this.draw();
  }

  step() {
    if (!this.film) return;
    const next = this.film.time.findIndex((time) => time >= Math.floor(this.film.time[this.frame]) + 1);
    this.seek(next < 0 ? this.last : next);
  }
}
