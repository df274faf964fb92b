// Shows the page once it is drawn, says so when its kernel is gone, and ends the kernel on leaving.
(() => {
  const { baseUrl, kernelId } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const POLL_MS = 10000;
  const BLIP_MS = 1500;
  const LONGEST_BINDER_LINK = 7000;
  const banner = document.getElementById("connection");
  const { binder } = banner.dataset;
  // A Binder that has ended never comes back.
  const ENDED = `This session has ended. ${binder ? "A new Binder carries" : "Reload to carry"} on from the same view.`;
  const UNREACHABLE = binder
    ? "This Binder cannot be reached, and has probably ended. A new one carries on from the same view."
    : "The server cannot be reached. Once it is back, reload to carry on from the same view.";
  let kernel;
  let ended = false;

  // The server takes a shutdown request only with this cookie, which Voila never issues.
  const xsrf = () => document.cookie.match(/\b_xsrf=([^;]*)/)?.[1];
  if (!xsrf()) {
    const token = crypto.getRandomValues(new Uint8Array(16));
    const hex = Array.from(token, (byte) => byte.toString(16).padStart(2, "0")).join("");
    document.cookie = `_xsrf=${hex}; path=${baseUrl}; SameSite=Lax`;
  }

  function endKernel() {
    if (ended) return;
    ended = true;
    const form = new FormData();
    form.append("_xsrf", xsrf());
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
  }
  // Voila says goodbye too, but only once it has started, and only on an event that phones skip.
  addEventListener("beforeunload", () => (kernel ? (ended = true) : endKernel()));
  addEventListener("pagehide", endKernel);
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  const make = (tag, textContent, properties = {}) => Object.assign(document.createElement(tag), { textContent, ...properties });

  /** The address holds the view. Drawings that are too long for it travel in the saved set-up. */
  function relaunchLink() {
    const query = new URLSearchParams(location.search);
    query.delete("token");
    const link = (hash) => `${binder}?urlpath=${encodeURIComponent(`${location.pathname.slice(baseUrl.length)}?${query}${hash}`)}`;
    const fits = link(location.hash).length <= LONGEST_BINDER_LINK;
    const text = fits ? "Start a new Binder" : "Start a new Binder, without your pictures";
    return make("a", text, { href: link(fits ? location.hash : ""), target: "_blank" });
  }

  function announce(message) {
    if ((banner.firstChild?.textContent ?? "") === message) return;
    banner.replaceChildren();
    if (!message) return;
    document.getElementById("loading")?.remove();
    banner.append(make("span", message), binder ? relaunchLink() : make("button", "Reload", { onclick: () => location.reload() }));
    const save = document.querySelector("[data-saves-setup]");
    if (save instanceof HTMLElement) banner.append(make("button", "Save set-up", { onclick: () => save.click() }));
  }

  function giveUp(message = ENDED) {
    if (ended) return;
    announce(message);
    endKernel();
    kernel?.dispose();
  }

  async function check() {
    if (ended) return;
    const url = `${baseUrl}api/kernels/${kernelId}?no_track_activity=1`;
    /** @type {RequestInit} */
    const options = { cache: "no-store", headers: { "X-XSRFToken": xsrf() }, signal: AbortSignal.timeout(POLL_MS) };
    const response = await fetch(url, options).catch(() => null);
    if (ended) return;
    if (response?.status === 404) giveUp();
    else if (!response?.ok) announce(UNREACHABLE);
    else if (kernel?.connectionStatus === "disconnected") kernel.reconnect().catch(() => {});
    else if (!kernel || kernel.connectionStatus === "connected") announce("");
  }
  setInterval(check, POLL_MS);
  addEventListener("offline", check);
  addEventListener("online", check);

  /** An output that waited two seconds for its model tries again only if restoring seems to be under way. */
  function retryLateWidgets(manager) {
    const prototype = Object.getPrototypeOf(manager);
    Object.defineProperty(manager, "restoredStatus", {
      get() {
        if (Reflect.get(prototype, "restoredStatus", manager)) setTimeout(() => manager.restored.emit());
        return false;
      },
    });
  }

  function watch(manager) {
    retryLateWidgets(manager);
    kernel = manager.kernel;
    kernel.statusChanged.connect((_, status) => {
      if (["restarting", "autorestarting", "dead"].includes(status)) giveUp();
    });
    let connectedBefore = kernel.connectionStatus === "connected";
    kernel.connectionStatusChanged.connect((_, status) => {
      if (connectedBefore) setTimeout(check, status === "connected" ? 0 : BLIP_MS);
      connectedBefore ||= status === "connected";
    });
  }
  // Voila assigns this when its application exists.
  Object.defineProperty(window, "jupyterapp", {
    configurable: true,
    set(app) {
      Object.defineProperty(window, "jupyterapp", { value: app, writable: true });
      app.widgetManagerPromise.promise.then(watch);
    },
  });

  // Voila calls these two. The second keeps the connection open during a slow cell.
  Object.assign(window, { voila_finish() {}, voila_heartbeat() {} });

  addEventListener("DOMContentLoaded", () => {
    const cells = document.getElementById("rendered_cells");
    // Voila drops an output that comes later than its iopub_timeout.
    if (!cells.querySelector(":scope > :not(script)")) return giveUp("The server was too busy to start this page. Please try again.");
    const shown = new ResizeObserver(() => {
      if (!cells.offsetHeight || cells.querySelector(".jp-OutputArea-output") === null) return;
      document.getElementById("loading")?.remove();
      shown.disconnect();
    });
    shown.observe(cells);
  });
})();
