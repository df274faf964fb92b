// Pictures on a canvas, with one pixel for each neuron.

export const NETWORKS = ["linear", "dendritic"];
export const PAPER = [255, 255, 255];
export const INKS = { picture: [28, 32, 38], linear: [98, 104, 113], dendritic: [213, 94, 0], cursor: [0, 140, 255] };

/** Fills a canvas. `colourAt` gives each pixel's [r, g, b]. */
export function paint(canvas, [rows, columns], colourAt) {
  if (canvas.width !== columns || canvas.height !== rows) {
    Object.assign(canvas, { width: columns, height: rows });
    canvas.style.setProperty("--wide", Math.min(1, columns / rows));
  }
  const image = new ImageData(columns, rows);
  image.data.fill(255);
  for (let pixel = 0; pixel < rows * columns; pixel++) image.data.set(colourAt(pixel), 4 * pixel);
  canvas.getContext("2d").putImageData(image, 0, 0);
}

export function bitsOf(view, shape, frame = 0) {
  const start = frame * Math.ceil((shape[0] * shape[1]) / 8);
  return (pixel) => (view.getUint8(start + (pixel >> 3)) >> (7 - (pixel & 7))) & 1;
}
