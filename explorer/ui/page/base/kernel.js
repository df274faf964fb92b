// Messages to the kernel. Each carries a token, which comes back once its result is drawn.

import { connection } from "./connection.js";
import { newId } from "./dom.js";

// A slider move waits at most this long for the answer to the move before it.
const LONGEST_WAIT_MS = 150;

export class Kernel {
  constructor(model, onSend) {
    this.model = model;
    this.onSend = onSend;
    this.name = newId();
    this.sent = this.answered = 0;
    this.unsent = null;
    this.dragging = this.draggingMarker = false;
    this.timer = null;
    this.waiting = new Map();
    this.replies = new Map();
    this.unhandled = new Map();
    model.on("msg:custom", (reply) => this.number(reply.token) && this.replies.set(this.number(reply.token), reply));
  }

  /** Whether the kernel has drawn everything that this page asked for. */
  get settled() {
    return this.answered === this.sent && !this.unsent;
  }

  /** The messages whose effect the kernel's last status does not show yet, oldest first. */
  get pending() {
    return [...this.unhandled.values(), ...(this.unsent ? [{ type: "set", ...this.unsent }] : [])];
  }

  /** The number in a token that this page sent, or 0 for any other token. */
  number(token) {
    const [name, number] = String(token).split(":");
    return name === this.name ? Number(number) : 0;
  }

  /** Move sliders. While a move is being computed only the latest waits, so no backlog can form. */
  set(values, dragging = false) {
    this.draggingMarker = false;
    this.move({ values: { ...this.unsent?.values, ...values } }, dragging);
  }

  /** Drag the series `label` of the plot named `plot` to (x, y). */
  drag({ plot, label, x, y }, dragging) {
    this.draggingMarker = dragging;
    this.move({ drag: { plot, label, x, y } }, dragging);
  }

  move(change, dragging) {
    this.unsent = { values: {}, ...this.unsent, ...change };
    this.dragging = dragging;
    if (!this.timer) this.flush();
  }

  flush() {
    clearTimeout(this.timer);
    this.timer = null;
    if (!this.unsent) return;
    const move = this.unsent;
    this.unsent = null;
    this.post({ type: "set", ...move, dragging: this.dragging });
    this.timer = setTimeout(() => this.flush(), LONGEST_WAIT_MS);
  }

  post(message, buffers) {
    this.unhandled.set(++this.sent, message);
    if (connection() !== "ended") this.model.send({ ...message, token: `${this.name}:${this.sent}` }, undefined, buffers);
    this.onSend();
    return this.sent;
  }

  /** Send a message. The promise resolves when the kernel has drawn the result, with the reply if there is one. */
  ask(type, content = {}, buffers = []) {
    this.flush();
    return new Promise((resolve) => this.waiting.set(this.post({ type, ...content }, buffers), resolve));
  }

  /** Take the tokens of the last message that the kernel has handled, and of the last whose result it has drawn. */
  acknowledge({ handled, answered }) {
    // If another view of the same widget spoke last, the kernel has seen our messages too.
    const reached = (token) => this.number(token) || (token ? this.sent : 0);
    for (const number of this.unhandled.keys()) {
      if (number <= reached(handled)) this.unhandled.delete(number);
    }
    this.answered = Math.max(this.answered, reached(answered));
    for (const [number, resolve] of this.waiting) {
      if (number > this.answered) continue;
      resolve(this.replies.get(number));
      this.waiting.delete(number);
      this.replies.delete(number);
    }
    if (this.answered === this.sent) this.flush();
  }
}
