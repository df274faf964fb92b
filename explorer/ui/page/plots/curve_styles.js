// How each curve, marker and legend entry looks.

import { h, svg } from "../base/dom.js";
import { prose } from "../base/prose.js";

const STROKES = {
  solid: { width: 2.4 },
  thick: { width: 4.5 },
  thin: { width: 1.3 },
  dashed: { width: 2.2, dashes: "6 4" },
  longdash: { width: 2.2, dashes: "13 4" },
  dotted: { width: 2, dashes: "0.1 4.5", cap: "round" },
  dashdot: { width: 1.6, dashes: "8 3 2 3" },
  dot: { width: 4, cap: "round", marker: true },
  circle: { width: 8, cap: "round", marker: true },
  square: { width: 7, cap: "square", marker: true },
  "open circle": { width: 11, cap: "round", marker: true },
  "open square": { width: 9.5, cap: "square", marker: true },
  "hole circle": { width: 6.6, cap: "round", marker: true },
  "hole square": { width: 5.5, cap: "square", marker: true },
  area: { width: 0 },
};
const OPACITIES = { stale: 0.25, pinned: 0.35 };

function curveStyle(colour, style, state) {
  const { width, dashes = "none", cap = "butt" } = STROKES[style];
  const hole = style.startsWith("hole");
  const paint = `var(--dx-${hole ? "plot" : colour})`;
  return {
    stroke: paint, "stroke-width": `${width}px`, "stroke-dasharray": dashes, "stroke-linecap": cap,
    "stroke-linejoin": "round", fill: style === "area" ? paint : "none", "fill-opacity": 0.18,
    opacity: hole ? 1 : (OPACITIES[state] ?? 1),
  };
}

export function curveRule(scope, [colour, style, state], index) {
  const rules = curveStyle(colour, style, state);
  if (state === "played") rules["clip-path"] = "inset(-9px calc((1 - var(--played, 1)) * 100% - 2px) -9px -9px) fill-box";
  // Results that are replaced within moments do not flicker.
  if (state === "stale") rules.transition = "opacity 0.15s 0.25s";
  const body = Object.entries(rules).map(([name, value]) => `${name}:${value}!important`).join(";");
  return `#${scope} .curve:nth-of-type(${index + 1}) .line{${body}}`;
}

export function swatch(colour, style, state) {
  const shape = style === "area" ? "M1,1h22v10H1z" : STROKES[style].marker ? "M12,6z" : "M1,6h22";
  const styles = style.startsWith("open") ? [style, style.replace("open", "hole")] : [style];
  const paths = styles.map((part) => {
    const path = svg("path", { d: shape });
    for (const [name, value] of Object.entries(curveStyle(colour, part, state))) path.style.setProperty(name, value);
    return path;
  });
  const [left, width] = STROKES[style].marker ? [5, 14] : [0, 24];
  return svg("svg", { width, height: 12, viewBox: `${left} 0 ${width} 12`, "aria-hidden": "true" }, ...paths);
}

export function colourBar({ label, low, high, colours }) {
  const ramp = h("span.dx-ramp", { style: `background:linear-gradient(to right,${colours.join(",")})` });
  return h("li", {}, h("span", {}, prose(label), `: ${low}`), ramp, h("span", {}, high));
}
