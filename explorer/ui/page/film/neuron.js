// One neuron, drawn: its branches fill towards θ, its soma towards Θ, and its axon shows the probability that it turns on.

import { differs, newId, setText, svg } from "../base/dom.js";

const [WIDTH, HEIGHT] = [300, 200];
const SOMA = { x: 176, y: 100, r: 34 };
const AT_THRESHOLD = 0.62; // of a branch's length
const TIP = 30;
const GRAPH = { left: 222, top: 6, width: 72, height: 58 };

const short = (value) => (Math.abs(value) >= 10 ? value.toFixed(0) : value.toFixed(Math.abs(value) < 0.02 && value ? 3 : 2)).replace("-", "−");
const clamp = (value) => Math.max(0, Math.min(1, value));
const text = (x, y, kind, anchor = "middle") => svg("text", { x, y, class: kind, "text-anchor": anchor });

/** A branch runs from its tip, where the twigs gather input, to the soma. */
function branchAt(index, count) {
  const side = count === 1 ? 0 : (2 * index) / (count - 1) - 1;
  const [y, foot] = [SOMA.y + side * (count === 2 ? 48 : 66), SOMA.y + side * 17];
  const points = [[TIP, y], [TIP + 62, y], [SOMA.x - 74, foot], [SOMA.x - 26, foot]];
  const along = (t) => [0, 1].map((axis) => [1, 3, 3, 1].reduce((sum, weight, k) => sum + weight * t ** k * (1 - t) ** (3 - k) * points[k][axis], 0));
  const twigs = [-1, 0.1, 1].map((way) => `M${TIP + 3},${y}q-9,${way * 2} -13,${way * 9}m0,0l-11,${way * 6 - 3}m11,${3 - way * 6}l-8,${way * 4 + 5}`);
  return { y, side, along, line: `M${points[0]}C${points.slice(1).join(" ")}`, twigs: twigs.join("") };
}

/** A user's own branch function, with a point for each drawn branch. */
class BranchGraph {
  constructor({ inputs, outputs }, count) {
    const [low, high] = [Math.min(0, ...outputs), Math.max(0, ...outputs)];
    this.across = (input) => GRAPH.left + GRAPH.width * clamp((input - inputs[0]) / (inputs.at(-1) - inputs[0]));
    this.down = (output) => GRAPH.top + GRAPH.height * (1 - clamp((output - low) / (high - low || 1)));
    this.points = Array.from({ length: count }, () => svg("circle", { class: "dx-graph-point", r: 3 }));
    this.element = svg("g", {},
      svg("path", { class: "dx-graph-axes", d: `M${GRAPH.left},${this.down(0)}h${GRAPH.width}M${this.across(0)},${GRAPH.top}v${GRAPH.height}` }),
      svg("path", { class: "dx-graph", d: `M${inputs.map((input, at) => [this.across(input), this.down(outputs[at])]).join(" ")}` }),
      Object.assign(text(this.across(0) - 5, GRAPH.top + 11, "dx-name", "end"), { textContent: "f(u)" }), ...this.points);
  }

  mark(branch, input, output) {
    this.points[branch].setAttribute("cx", this.across(input));
    this.points[branch].setAttribute("cy", this.down(output));
  }
}

export class NeuronDrawing {
  constructor(network) {
    this.network = network;
    this.element = svg("svg", { class: `dx-neuron dx-${network}`, viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `A neuron of the ${network} network` });
  }

  build(count, spikes, graph) {
    const clip = newId();
    const { x, y, r } = SOMA;
    const body = `M${x + r + 8},${y}C${x + r - 6},${y - 8} ${x + 22},${y - r} ${x - 2},${y - r}S${x - r},${y - 20} ${x - r},${y}S${x - 26},${y + r} ${x - 2},${y + r}S${x + r - 6},${y + 8} ${x + r + 8},${y}z`;
    this.branches = Array.from({ length: count }, (_, index) => {
      const shape = branchAt(index, count);
      const [tickX, tickY] = shape.along(AT_THRESHOLD);
      const away = shape.side > 0 ? 1 : -1;
      const parts = {
        fill: svg("path", { class: "dx-fill", d: shape.line, pathLength: 1 }),
        label: text(TIP + 6, shape.y + (away > 0 ? 19 : -10), "dx-value", "start"),
      };
      const tick = spikes ? [svg("path", { class: "dx-tick", d: `M${tickX},${tickY - 9}v18` })] : [];
      if (spikes && index === 0) tick.push(Object.assign(text(tickX + 5, tickY - 10, "dx-name", "start"), { textContent: "θ" }));
      const group = svg("g", {}, svg("path", { class: "dx-twigs", d: shape.twigs }), svg("path", { class: "dx-tube", d: shape.line }), parts.fill, ...tick, parts.label);
      return { ...parts, group };
    });
    this.level = svg("rect", { class: "dx-level", x: x - r, width: 2 * r + 10, height: 2 * r, "clip-path": `url(#${clip})` });
    this.mark = svg("g", {}, svg("path", { class: "dx-tick dx-dashed", d: `M${x - r - 2},0h${2 * r + 8}` }),
      Object.assign(text(x + r + 9, 9, "dx-name", "start"), { textContent: "Θ" }));
    this.soma = text(x + 6, y + r + 19, "dx-value");
    this.graph = graph && new BranchGraph(graph, count);
    this.summary = text(graph ? x : x + 26, y - r - 12, "dx-value");
    this.pixel = svg("rect", { class: "dx-pixel", x: 259, y: y - 14, width: 28, height: 28, rx: 3 });
    this.chance = text(273, y + 34, "dx-chance");
    this.element.replaceChildren(
      svg("clipPath", { id: clip }, svg("path", { d: body })),
      svg("path", { class: "dx-twigs dx-axon", d: `M${x + r},${y}c14,-4 24,4 ${259 - x - r},0` }),
      ...this.branches.map(({ group }) => group),
      svg("path", { class: "dx-soma", d: body }), this.level, svg("path", { class: "dx-membrane", d: body }), this.mark,
      this.pixel, this.soma, this.summary, this.chance, Object.assign(text(273, y + 48, "dx-value"), { textContent: "on" }));
    if (graph) this.element.append(this.graph.element);
  }

  /** `neuron` holds both networks' values in every frame. */
  show(neuron, frame) {
    const { branches, drawn, threshold, strength, neuronThreshold } = neuron;
    const spikes = this.network === "dendritic" && threshold != null;
    const graph = this.network === "dendritic" && neuron.graph;
    if (differs(this.element, [drawn, spikes, graph])) this.build(drawn, spikes, graph);
    const value = (name, at = frame) => neuron[this.network][name].getFloat32(4 * at, true);
    const [soma, chance] = [value("soma"), value("chance")];
    this.branches.forEach(({ group, fill, label }, index) => {
      // The linear neuron has one sum, which its branches share.
      const input = this.network === "linear" ? soma / branches : value("inputs", frame * drawn + index);
      const spiking = spikes && value("spiking", frame * drawn + index) >= 0.5;
      const full = spikes ? threshold / AT_THRESHOLD : 1 / branches;
      fill.style.strokeDasharray = `${spiking ? 1 : clamp(Math.abs(input) / (full || 1e-9))} 1`;
      group.setAttribute("class", spiking ? "dx-spiking" : input < 0 ? "dx-inhibited" : graph ? "dx-shaped" : "");
      const output = graph ? value("outputs", frame * drawn + index) : strength;
      if (graph) this.graph.mark(index, input, output);
      // With more than two branches, each has room for only one number.
      setText(label, (spiking || graph) && drawn <= 2 ? `${short(input)} → ${spiking ? "spike " : ""}${short(output)}` : short(input));
    });
    // Both somas have one scale, on which Θ lies low enough to show how far above it a spike lifts.
    const top = Math.max(Math.min(branches * strength, 6), 1, 1.3 * neuronThreshold);
    const bottom = Math.min(-0.35 * top, 1.3 * neuronThreshold);
    const height = (level) => SOMA.y + SOMA.r * (1 - 2 * clamp((level - bottom) / (1.08 * top - bottom)));
    this.level.setAttribute("y", String(height(soma)));
    this.mark.setAttribute("transform", `translate(0 ${height(neuronThreshold)})`);
    this.pixel.style.fillOpacity = String(chance);
    const percent = `${Math.round(100 * chance)}%`;
    setText(this.soma, `soma ${short(soma)} ${soma >= neuronThreshold ? "≥" : "<"} Θ`);
    setText(this.summary, spikes ? `${Math.round(value("spikes"))} of ${branches} spike` : graph ? "adds f(u)" : "adds its inputs");
    setText(this.chance, percent);
    this.element.setAttribute("aria-label", `A neuron of the ${this.network} network: ${this.summary.textContent}, ${this.soma.textContent}, ${percent} on`);
  }
}
