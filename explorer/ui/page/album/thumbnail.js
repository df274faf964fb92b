// A small picture, from pixels written as # and .

import { h } from "../base/dom.js";
import { INKS, paint, PAPER } from "../film/pixels.js";

export function thumbnailCanvas(shape, pixels) {
  const canvas = h("canvas", { width: 1, height: 1, "aria-hidden": "true" });
  paint(canvas, shape, (pixel) => (pixels[pixel] === "#" ? INKS.picture : PAPER));
  return h("span", {}, canvas);
}
