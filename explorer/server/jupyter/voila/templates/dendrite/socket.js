// A websocket that survives breaks in the network. explorer/server/resumable.py describes the protocol.
/* exported ResumableSocket */

/**
 * Stands in for the kernel's WebSocket, and never closes. Beneath it, real websockets replace each other.
 * Every message arrives once and in order, so no widget has to know about a break.
 */
class ResumableSocket {
  static Native = WebSocket;
  static HEARTBEAT = /^received (\d+)$/;
  // The server cannot resume, or it refuses a message that would only be sent again.
  static FINAL_CLOSE_CODES = [4000, 1009];
  // Seconds of silence until the page is out of touch. The server's heartbeat comes once a second.
  static SILENCE = 4;
  static RETRY_SECONDS = 3;
  static HANDSHAKE_SECONDS = 6;
  // Seconds that an open but silent websocket gets before another replaces it.
  static LEAST_PATIENCE = 5;
  static MOST_PATIENCE = 60;

  // Jupyter's client uses these three, with `send` and `close`.
  protocol = "";
  onopen = null;
  onmessage = null;

  everOpened = false;
  hasHeartbeat = false;
  ended = false;
  received = 0;
  confirmed = 0;
  unconfirmed = [];
  attempts = 0;
  refusals = 0;
  // These count calls of `tick`, because on a busy or sleeping computer the clock runs on without the page.
  silentSeconds = 0;
  attemptSeconds = 0;
  patience = ResumableSocket.LEAST_PATIENCE;

  constructor(url, protocols, { onHeartbeat, onBreak }) {
    this.onHeartbeat = onHeartbeat;
    this.onBreak = onBreak;
    this.url = url;
    this.protocols = protocols;
    this.connect();
  }

  get isOpen() {
    return this.websocket.readyState === ResumableSocket.Native.OPEN;
  }

  /** A Jupyter server without our connection class sends messages but no heartbeat, and cannot resume. */
  get isPlain() {
    return this.received > 0 && !this.hasHeartbeat;
  }

  get inTouch() {
    return this.isOpen && (this.isPlain || this.silentSeconds < ResumableSocket.SILENCE);
  }

  /** Call this once a second. */
  tick() {
    this.silentSeconds += 1;
    this.attemptSeconds += 1;
  }

  /** The server answers plain requests, so replace the websocket if it has closed or stays silent. */
  retry() {
    if (this.ended || this.inTouch) return;
    const { CLOSED, CONNECTING } = ResumableSocket.Native;
    if (this.websocket.readyState === CLOSED) {
      // Browsers slow down a page whose websockets keep failing, so only the first attempts come at once.
      if (this.attempts < 2 || this.attemptSeconds >= ResumableSocket.RETRY_SECONDS) this.connect();
    } else if (this.websocket.readyState === CONNECTING) {
      if (this.attemptSeconds >= ResumableSocket.HANDSHAKE_SECONDS) this.connect();
    } else if (this.attemptSeconds >= this.patience) {
      // On a slow network one large message looks like silence, so each websocket gets longer than the last.
      this.patience = Math.min(2 * this.patience, ResumableSocket.MOST_PATIENCE);
      this.connect();
    }
  }

  /** The server does not answer at all, so the silence is not that of a slow network. */
  noteOutage() {
    this.patience = ResumableSocket.LEAST_PATIENCE;
  }

  connect() {
    this.release();
    // Some proxies refuse Jupyter's binary protocol, so after every other refusal the page does without it.
    const firstOffer = this.refusals % 2 ? [] : this.protocols;
    const offered = this.everOpened ? [this.protocol].filter(Boolean) : firstOffer;
    this.attempts += 1;
    this.attemptSeconds = 0;
    this.websocket = new ResumableSocket.Native(`${this.url}&received=${this.received}&sent=${this.confirmed}`, offered);
    this.websocket.binaryType = "arraybuffer";
    this.websocket.onopen = (event) => this.opened(event);
    this.websocket.onmessage = (event) => this.receive(event);
    this.websocket.onclose = ({ code }) => {
      if (!this.everOpened) this.refusals += 1;
      this.ended ||= this.isPlain || ResumableSocket.FINAL_CLOSE_CODES.includes(code);
      this.onBreak();
    };
  }

  release() {
    if (!this.websocket) return;
    this.websocket.onopen = this.websocket.onmessage = this.websocket.onclose = null;
    this.websocket.close();
  }

  opened(event) {
    for (const frame of this.unconfirmed) this.websocket.send(frame);
    if (this.everOpened) return;
    this.everOpened = true;
    this.protocol = this.websocket.protocol;
    this.onopen?.(event);
  }

  receive(event) {
    this.silentSeconds = this.attemptSeconds = 0;
    const heartbeat = typeof event.data === "string" && ResumableSocket.HEARTBEAT.exec(event.data);
    if (!heartbeat) {
      this.received += 1;
      this.onmessage?.(event);
      return;
    }
    this.unconfirmed.splice(0, Number(heartbeat[1]) - this.confirmed);
    this.confirmed = Number(heartbeat[1]);
    this.websocket.send(`received ${this.received}`);
    this.hasHeartbeat = true;
    this.attempts = 0;
    this.patience = ResumableSocket.LEAST_PATIENCE;
    this.onHeartbeat();
  }

  send(frame) {
    if (this.ended) return;
    if (!this.isPlain) this.unconfirmed.push(frame);
    if (this.isOpen) this.websocket.send(frame);
  }

  close() {
    this.ended = true;
    this.release();
  }
}
