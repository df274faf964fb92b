// Watches over the page's kernel: reconnects to it, says when it is out of reach, and ends it on leaving.
/* global ConnectionBanner, ResumableSocket */
(() => {
  const { baseUrl, kernelId, fullStaticUrl } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const REQUEST_MS = 5000;
  // Without a heartbeat, the page asks the server this often whether all is well.
  const POLL_SECONDS = 10;
  // A shorter break is mended without a word.
  const UNNOTICED_SECONDS = 2;
  // The websocket counts as blocked once the server has answered this many requests in a row without it.
  const BLOCKED_ANSWERS = 10;
  const banner = new ConnectionBanner(document.getElementById("connection"), baseUrl);
  /** @type {ResumableSocket} */
  let socket;
  let voilaStarted = false;
  let leaving = false;
  let ending = ""; // the trouble with which the session ended
  let partMissing = false; // a request failed while the page was starting
  let reachable = true;
  let answersWithoutSocket = 0;

  // The server takes a shutdown request only with this cookie, which Voila never issues. Another server on
  // this host may have set one too. Of several, Tornado reads the last, and Voila's own requests send the first.
  const xsrfCookies = () => Array.from(document.cookie.matchAll(/(?:^|; )_xsrf=([^;]*)/g), (match) => match[1]);
  const xsrf = () => xsrfCookies().at(-1);
  if (!xsrf()) {
    const token = crypto.getRandomValues(new Uint8Array(16));
    const hex = Array.from(token, (byte) => byte.toString(16).padStart(2, "0")).join("");
    document.cookie = `_xsrf=${hex}; path=${baseUrl}; SameSite=Lax`;
  }

  function endKernel() {
    if (leaving || ending) return;
    const form = new FormData();
    form.append("_xsrf", xsrf());
    navigator.sendBeacon(`${baseUrl}voila/api/shutdown/${kernelId}`, form);
  }
  function leave(saysGoodbye) {
    if (saysGoodbye) endKernel();
    leaving = true;
  }
  // Voila says goodbye too, but only once it has started, and only on an event that phones skip.
  addEventListener("beforeunload", () => leave(!voilaStarted || xsrfCookies().length > 1));
  addEventListener("pagehide", () => leave(true));
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  function end(trouble = "ended") {
    endKernel();
    ending ||= banner.trouble === "blocked" ? "blockedAndEnded" : trouble;
    socket?.close();
    showTrouble();
  }

  function currentTrouble() {
    if (ending) return reachable ? ending : banner.binder ? "binderEnded" : "serverEnded";
    if (!reachable && !(socket?.inTouch && socket.hasHeartbeat)) return banner.binder ? "binderLost" : "lost";
    if (isIncomplete()) return "incomplete";
    if (!socket || socket.inTouch) return "";
    if (answersWithoutSocket >= BLOCKED_ANSWERS && !(socket.isOpen && socket.hasHeartbeat)) return "blocked";
    return socket.everOpened && socket.silentSeconds >= UNNOTICED_SECONDS ? "lost" : "";
  }

  function showTrouble() {
    if (!leaving) banner.show(currentTrouble());
  }

  const nativeFetch = fetch.bind(window);
  function request(url, method = "GET") {
    const headers = { "X-XSRFToken": xsrf() };
    return nativeFetch(url, { method, headers, cache: "no-store", redirect: "manual", signal: AbortSignal.timeout(REQUEST_MS) });
  }

  /** "running", "gone" or "unreachable". A hub or a sign-in page may answer in the server's place. */
  async function askAboutKernel() {
    try {
      if (!ending) {
        const answer = await request(`${baseUrl}api/kernels/${kernelId}?no_track_activity=1`);
        if (answer.ok) return (await answer.json()).id === kernelId ? "running" : "unreachable";
        if (![403, 404].includes(answer.status)) return "unreachable";
      }
      return (await request(`${fullStaticUrl}/voila-style.js`, "HEAD")).ok ? "gone" : "unreachable";
    } catch {
      return "unreachable";
    }
  }

  // Checks overlap, so that one that hangs in a dead network does not delay the next.
  let [checksStarted, newestAnswered] = [0, 0];
  async function check() {
    if (leaving) return;
    const number = ++checksStarted;
    const kernel = await askAboutKernel();
    if (leaving || number < newestAnswered) return;
    newestAnswered = number;
    const returned = !reachable && kernel !== "unreachable";
    reachable = kernel !== "unreachable";
    // A reload that fails too, with the server in reach, is not repeated without a click.
    if (reachable && isIncomplete() && (returned || !wasReloaded())) return location.reload();
    if (kernel === "gone") return end();
    if (reachable) socket?.retry();
    else socket?.noteOutage();
    // While the notebook's cells still run, the server holds the websocket back.
    const overdue = reachable && socket && !socket.inTouch && document.readyState !== "loading";
    answersWithoutSocket = overdue ? answersWithoutSocket + 1 : 0;
    showTrouble();
  }

  let seconds = 0;
  setInterval(() => {
    seconds += 1;
    socket?.tick();
    const troubled = socket?.inTouch === false || !reachable;
    const polls = ending || !socket?.hasHeartbeat;
    if ((troubled && !ending) || (polls && seconds % POLL_SECONDS === 0)) check();
    showTrouble();
  }, 1000);
  addEventListener("online", check);

  // Voila does not repeat a request that fails while it starts, so only a reload completes the page.
  const hasStarted = () => document.querySelector('.dx-app[data-ready="true"]') !== null;
  const isIncomplete = () => partMissing && !hasStarted();
  const wasReloaded = () => performance.getEntriesByType("navigation").some((entry) => entry["type"] === "reload");
  function noteMissingPart() {
    partMissing ||= !hasStarted();
    check();
  }
  const isOurScript = (target) => target instanceof HTMLScriptElement && target.src.startsWith(location.origin);
  addEventListener("error", ({ target }) => isOurScript(target) && noteMissingPart(), { capture: true });
  window.fetch = (...request) =>
    nativeFetch(...request).catch((error) => {
      noteMissingPart();
      throw error;
    });

  function onHeartbeat() {
    reachable = true;
    answersWithoutSocket = 0;
    showTrouble();
  }
  function onBreak() {
    if (socket.ended) end();
    check();
  }
  // Voila has no setting for the class of its websocket.
  window.WebSocket = new Proxy(WebSocket, {
    construct(Native, [url, protocols]) {
      if (!String(url).includes(`/${kernelId}/channels?`)) return new Native(url, protocols);
      return (socket = new ResumableSocket(url, protocols, { onHeartbeat, onBreak }));
    },
  });

  /** An output waits two seconds for its widget, and tries again only while widgets are being restored. So we say that they always are. */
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
    voilaStarted = true;
    retryLateWidgets(manager);
    manager.kernel.statusChanged.connect((_, status) => {
      if (["restarting", "autorestarting", "dead"].includes(status)) end();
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
    if (!document.getElementById("end-of-page")) return noteMissingPart();
    // Voila drops an output that comes later than its iopub_timeout.
    if (!cells.querySelector(":scope > :not(script)")) return end("tooBusy");
    const shown = new ResizeObserver(() => {
      if (!cells.offsetHeight || cells.querySelector(".jp-OutputArea-output") === null) return;
      document.getElementById("loading")?.remove();
      shown.disconnect();
    });
    shown.observe(cells);
  });
})();
