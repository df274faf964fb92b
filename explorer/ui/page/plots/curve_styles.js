// How each curve, marker and legend entry looks.

import { h, svg } from "../base/dom.js";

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
  ball: { width: 0, shape: "M-5,0a5,5 0 1 0 10,0a5,5 0 1 0 -10,0" }, // the card draws the one that shows
  diamond: { width: 0, shape: "M0,-6.5L5.5,0L0,6.5L-5.5,0z" },
  cross: { width: 0, shape: "M-4.5,-3.2L-3.2,-4.5L4.5,3.2L3.2,4.5zM3.2,-4.5L4.5,-3.2L-3.2,4.5L-4.5,3.2z" },
  left: { width: 0, shape: "M4,-4.5L-5,0L4,4.5L2,0z" },
  right: { width: 0, shape: "M-4,-4.5L5,0L-4,4.5L-2,0z" },
};
const OPACITIES = { stale: 0.25, pinned: 0.28, faint: 0.45 };
// A pinned curve is broad, so that it is not taken for a faint theory.
const PINNED_SCALES = { line: 3, marker: 1.5 };

/** A colour is a role, whose value the theme gives, or else a value. */
export const paintOf = (colour) => (colour.startsWith("#") ? colour : `var(--dx-${colour})`);

function curveStyle(colour, style, state) {
  const { width, dashes, cap = "butt", marker } = STROKES[style];
  const scale = state !== "pinned" ? 1 : PINNED_SCALES[marker ? "marker" : "line"];
  const pattern = dashes?.split(" ").map((length) => scale * Number(length)).join(" ") ?? "none";
  const hole = style.startsWith("hole");
  const paint = paintOf(hole ? "plot" : colour);
  return {
    stroke: paint, "stroke-width": `${scale * width}px`, "stroke-dasharray": pattern, "stroke-linecap": cap,
    "stroke-linejoin": "round", fill: style === "area" ? paint : "none", "fill-opacity": 0.18,
    opacity: hole ? 1 : (OPACITIES[state] ?? 1),
  };
}

export function curveRule(scope, [colour, style, state], index) {
  const rules = curveStyle(colour, style, state);
  if (STROKES[style].shape && style !== "ball") rules.marker = `url(#${scope}-${index})`;
  if (state === "played") rules["clip-path"] = "inset(-9px calc((1 - var(--played, 1)) * 100% - 2px) -9px -9px) fill-box";
  // Results that are replaced within moments do not flicker.
  if (state === "stale") rules.transition = "opacity 0.15s 0.25s";
  const body = Object.entries(rules).map(([name, value]) => `${name}:${value}!important`).join(";");
  return `#${scope} .curve:nth-of-type(${index + 1}) .line{${body}}`;
}

/** The SVG marker, if any, that `curveRule` puts on a curve's points. */
export function shapeMarker(scope, [colour, style], index) {
  const { shape } = STROKES[style];
  const path = shape && svg("path", { d: shape, style: `fill:${paintOf(colour)}` });
  return path ? [svg("marker", { id: `${scope}-${index}`, markerUnits: "userSpaceOnUse", overflow: "visible" }, path)] : [];
}

export function swatch(colour, style, state) {
  if (STROKES[style].shape) {
    return svg("svg", { viewBox: "-7 -6 14 12", "aria-hidden": "true" },
      svg("path", { d: STROKES[style].shape, style: `fill:${paintOf(colour)};opacity:${OPACITIES[state] ?? 1}` }));
  }
  const shape = style === "area" ? "M1,1h22v10H1z" : STROKES[style].marker ? "M12,6z" : "M1,6h22";
  const styles = style.startsWith("open") ? [style, style.replace("open", "hole")] : [style];
  const paths = styles.map((part) => {
    const path = svg("path", { d: shape });
    for (const [name, value] of Object.entries(curveStyle(colour, part, state))) path.style.setProperty(name, value);
    return path;
  });
  const [left, width] = STROKES[style].marker ? [5, 14] : [0, 24];
  return svg("svg", { viewBox: `${left} 0 ${width} 12`, "aria-hidden": "true" }, ...paths);
}

export function colourBar({ low, high, colours }, label) {
  const ramp = h("span.dx-ramp", { style: `background:linear-gradient(to right,${colours.join(",")})` });
  return h("li", {}, h("span", {}, label, `: ${low}`), ramp, h("span", {}, high));
}
