// Words and symbols that explain themselves.

import { h } from "./dom.js";
import { prose } from "./prose.js";

/** By a regular expression for the term. Longer terms come first. */
const MEANINGS = {
  "refined theory": "Our extension of the paper's theory. It keeps the fast jitter that other stored patterns cause under noise, which the paper leaves out.",
  "least cue": "The smallest overlap from which the network still finds the picture.",
  "effective threshold|ϑ": "The summed input at which a neuron with dendrites turns on. A linear neuron needs Θ.",
  "linear network": "The classical Hopfield network, whose neurons just add up their inputs.",
  "dendritic network": "The network whose neurons take their input on branches that can spike.",
  "fixed points?": "An overlap at which the network neither gains nor loses. A stable one attracts the network, and an unstable one repels it.",
  T_c: "The critical temperature: the most noise that a memory withstands.",
  m_c: "The overlap that is left just before the memory is lost.",
  "α_c|[Cc]apacity": "The capacity: the most patterns per neuron that can be stored and still recalled.",
  "Δm": "The drift: how much the overlap grows, or fades, in one sweep.",
  "F̄": "What reaches the soma on average, for a given sum of inputs.",
  "[Oo]verlaps?|m(?=\\s=)": "The overlap m is the likeness to the stored picture: 1 if every pixel is right, 0 if half are, as by chance.",
  "[Ss]weeps?": "The unit of time: as many updates of one random neuron as the network has neurons.",
  "[Ll]oad|α": "The load α is the number of stored patterns per neuron.",
  "[Cc]ues?": "The damaged picture that a network starts from.",
  "[Ss]oma": "The cell body, which adds up its branches and turns the neuron on or off.",
  "[Cc]rosstalk": "The disturbance that the other stored patterns add to each neuron's input.",
  "[Rr]emnant": "A faint trace that freezes in an overloaded network. It is no recall.",
  "Hebbian|Hebb's rule": "Storing by Hebb's rule: two neurons are linked the more strongly, the more pictures they agree in.",
  "θ": "The dendritic threshold: the input at which a branch spikes.",
  "Θ": "The neuron's threshold: what the soma must receive to turn on.",
};
const TIPS = Object.values(MEANINGS);
const TERM = new RegExp(`(^|[^\\p{L}_])(?:${Object.keys(MEANINGS).map((term) => `(${term})`).join("|")})(?![\\p{L}_₁₂])`, "gu");

/** As `prose`, with the first mention of each term open to a question. */
export function explained(text) {
  const told = new Set();
  function mark(part) {
    const nodes = [];
    let done = 0;
    for (const found of part.matchAll(TERM)) {
      const index = found.slice(2).findIndex(Boolean);
      if (told.has(index)) continue;
      told.add(index);
      const start = found.index + found[1].length;
      nodes.push(...prose(part.slice(done, start)), h("span.dx-term", { tabindex: 0, "data-tip": TIPS[index] }, prose(found[index + 2])));
      done = found.index + found[0].length;
    }
    return [...nodes, ...prose(part.slice(done))];
  }
  return text.split("**").flatMap((part, index) => (index % 2 ? h("strong", {}, mark(part)) : mark(part)));
}
