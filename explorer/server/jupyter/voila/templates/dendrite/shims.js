// Lets anywidget work in older browsers and on slow computers.

// Safari before 17.4 and Firefox before 124 lack this.
AbortSignal.any ??= (signals) => {
  const either = new AbortController();
  for (const signal of signals) {
    if (signal.aborted) either.abort(signal.reason);
    else signal.addEventListener("abort", () => either.abort(signal.reason), { signal: either.signal });
  }
  return either.signal;
};

// anywidget gives up if a widget's script takes two seconds to load, which can happen on a busy laptop.
{
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  AbortSignal.timeout = (ms) => timeout(ms === 2000 ? 120000 : ms);
}
