// A plot as SVG, PNG, CSV or Python.

import { download, showText } from "../base/dialogs.js";
import { h, svg } from "../base/dom.js";

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap",
  "stroke-linejoin", "opacity", "font-family", "font-size", "font-weight", "text-anchor"];
const PNG_SCALE = 3;

export function exportActions(card, { root, fileName, csv, python }) {
  const save = (ending, content, type) => content && download(`${fileName()}.${ending}`, content, type);
  const showCode = (code) => code &&
    showText(root, "This plot in Python", "Run it in a notebook or as a script to get the same numbers.", code);
  return [
    ["SVG", () => save("svg", cardAsSvg(card, root).markup, "image/svg+xml")],
    ["PNG", async () => save("png", await svgAsPng(cardAsSvg(card, root)), "image/png")],
    // Without the byte-order mark, Excel garbles the Greek letters.
    ["CSV", () => csv().then((text) => save("csv", text && `\ufeff${text}`, "text/csv"))],
    ...(python ? [["Show as Python", () => python().then(showCode)]] : []),
  ];
}

/** A copy of an SVG element that needs no style sheet. */
function paintedCopy(node) {
  if (node.nodeType === Node.TEXT_NODE) return node.cloneNode();
  const style = getComputedStyle(node);
  if (style.display === "none" || node.matches(".plotarea_events, .area")) return "";
  const copy = node.cloneNode();
  for (const name of ["style", "class"]) copy.removeAttribute(name);
  for (const name of PAINT) copy.setAttribute(name, style.getPropertyValue(name));
  if (node.matches(".line")) copy.removeAttribute("id");
  if (node.matches(".heatmap")) copy.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", node.getAttribute("href"));
  if (node.matches(".heatmap")) copy.removeAttribute("href");
  copy.append(...[...node.childNodes].map(paintedCopy));
  return copy;
}

/** The card as it stands on the page, with its title and legend. */
function cardAsSvg(card, root) {
  const frame = card.element.getBoundingClientRect();
  const [width, height] = [Math.ceil(frame.width) + 16, Math.ceil(frame.height) + 16];
  const placed = (element) => {
    const box = element.getBoundingClientRect();
    return { x: box.left - frame.left + 8, y: box.top - frame.top + 8, width: box.width, height: box.height };
  };
  const picture = svg("svg", { width, height, viewBox: `0 0 ${width} ${height}` },
    svg("rect", { width, height, fill: getComputedStyle(root).backgroundColor }));
  for (const drawing of card.element.querySelectorAll(".dx-legend svg, .dx-figure svg")) {
    picture.append(svg("rect", { ...placed(drawing), fill: getComputedStyle(drawing).backgroundColor }));
    const copy = picture.appendChild(paintedCopy(drawing));
    for (const [name, value] of Object.entries(placed(drawing))) copy.setAttribute(name, value);
  }
  for (const label of [card.title, ...card.legend.querySelectorAll("span:not(.dx-ramp)")]) {
    const [box, style] = [placed(label), getComputedStyle(label)];
    picture.append(svg("text", {
      x: box.x, y: box.y + parseFloat(style.fontSize), fill: style.color,
      "font-family": style.fontFamily, "font-size": style.fontSize, "font-weight": style.fontWeight,
    }, label.textContent));
  }
  if (card.plot.bar) {
    const { colours } = card.plot.bar;
    const stops = colours.map((colour, index) => svg("stop", { offset: index / (colours.length - 1), "stop-color": colour }));
    picture.append(svg("linearGradient", { id: "ramp" }, ...stops),
      svg("rect", { ...placed(card.legend.querySelector(".dx-ramp")), fill: "url(#ramp)" }));
  }
  return { markup: new XMLSerializer().serializeToString(picture), width, height };
}

async function svgAsPng({ markup, width, height }) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(markup)}`;
  await image.decode();
  const canvas = h("canvas", { width: width * PNG_SCALE, height: height * PNG_SCALE });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
