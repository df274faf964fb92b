// The banner that says what is wrong with the connection, and offers the remedy.
/* exported ConnectionBanner */

class ConnectionBanner {
  static LONGEST_BINDER_LINK = 7000;
  /** For each trouble: the state that styles and widgets see, the message, and the remedy. */
  static TROUBLES = {
    lost: ["lost", "The connection is lost, so the plots are out of date. This page reconnects by itself and keeps your changes."],
    binderLost: [
      "lost",
      "This Binder cannot be reached, so the plots are out of date. This page keeps trying to reconnect. " +
        "If the Binder has ended, a new one opens the same view.",
      "relaunch",
    ],
    blocked: [
      "blocked",
      "The server answers, but its WebSocket connection is blocked, and the plots need it. " +
        "A proxy, VPN or firewall is the usual cause. Try another network, or tell whoever runs this server.",
    ],
    blockedAndEnded: [
      "ended",
      "This session has ended, because its WebSocket connection was blocked. " +
        "A proxy, VPN or firewall is the usual cause. Try another network, and then reload.",
      "reload",
    ],
    ended: ["ended", "This session has ended, so the plots are out of date. Reload to restore your view.", "reload"],
    serverEnded: ["ended", "This session has ended, and the server cannot be reached. Once it is back, reload to restore your view.", "reload"],
    binderEnded: ["ended", "This Binder has ended. A new one opens the same view.", "relaunch"],
    incomplete: ["lost", "Part of this page did not arrive. Reload to try again.", "reload"],
    tooBusy: ["ended", "The server was too busy to start this page. Reload to try again.", "reload"],
  };

  constructor(element, baseUrl) {
    this.element = element;
    this.baseUrl = baseUrl;
    this.binder = element.dataset.binder;
    this.show("");
  }

  /** Show one of the TROUBLES by its name, or nothing for "". */
  show(trouble) {
    if (trouble === this.trouble) return;
    this.trouble = trouble;
    const [state, message, remedy] = ConnectionBanner.TROUBLES[trouble] ?? ["live"];
    document.documentElement.dataset.connection = state;
    dispatchEvent(new Event("dendrite-connection"));
    this.element.replaceChildren();
    if (!message) return;
    this.element.append(this.make("span", message));
    if (remedy === "reload") this.element.append(this.make("button", "Reload", { onclick: () => location.reload() }));
    if (remedy === "relaunch") this.element.append(this.relaunchLink());
    const save = document.querySelector("[data-saves-setup]");
    if (save instanceof HTMLElement) this.element.append(this.make("button", "Save set-up", { onclick: () => save.click() }));
  }

  make(tag, textContent, properties = {}) {
    return Object.assign(document.createElement(tag), { textContent, ...properties });
  }

  /** The link follows the address, which holds the view. Drawings that are too long for it are left out. */
  relaunchLink() {
    const link = this.make("a", "", { target: "_blank" });
    const update = () => {
      const query = new URLSearchParams(location.search);
      query.delete("token");
      const path = `${location.pathname.slice(this.baseUrl.length)}?${query}`;
      const address = (hash) => `${this.binder}?urlpath=${encodeURIComponent(path + hash)}`;
      const fits = address(location.hash).length <= ConnectionBanner.LONGEST_BINDER_LINK;
      link.href = address(fits ? location.hash : "");
      const text = fits ? "Start a new Binder" : "Start a new Binder, without your pictures";
      if (link.textContent !== text) link.textContent = text;
    };
    for (const event of ["pointerdown", "focus"]) link.addEventListener(event, update);
    update();
    return link;
  }
}
