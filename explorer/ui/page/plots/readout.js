// Finding the plotted point near the pointer, or the next one for an arrow key.
// A found point has its series' `label`, its [x, y] as `at`, a map's `value`, and its row and column as `spot`.

const NEAR = 28; // how far from a curve the pointer may be, in units of the viewBox
const MARKER_BONUS = 6; // so that a marker on a line can be pointed at

const nearestIndex = (values, wanted) => values.reduce((best, value, index) => (Math.abs(value - wanted) < Math.abs(values[best] - wanted) ? index : best), 0);

/** The curves that can be read, each with its points in sight and whether a line joins them. */
function readable(figure) {
  return figure.curves().flatMap(([x, y], row) => {
    const label = figure.plot.labels[row];
    const points = Array.from(y, (value, index) => [x[index], value]).slice(0, -1);
    return label == null ? [] : [{ label, points }];
  });
}

function cell(cells, label, row, column) {
  return { label, at: [cells.x[column], cells.y[row]], value: cells.value(row, column), spot: [row, column] };
}

export function findNear(figure, place) {
  const [x, y] = figure.valuesAt(place);
  if (!figure.holds([x, y])) return null;
  let best = { distance: figure.plot.bar ? NEAR / 4 : NEAR, find: null };
  readable(figure).forEach(({ label, points }, row) => {
    points.forEach((point, index) => {
      const next = points[index + 1] ?? [NaN, NaN];
      const share = (x - point[0]) / (next[0] - point[0]);
      const at = share >= 0 && share <= 1 ? [x, point[1] + share * (next[1] - point[1])] : point;
      const lone = Number.isNaN(next[0]) && Number.isNaN(points[index - 1]?.[0] ?? NaN);
      const [across, up] = figure.place(at);
      const distance = Math.hypot(across - place[0], up - place[1]) - (lone ? MARKER_BONUS : 0);
      if (distance < best.distance && figure.holds(at)) best = { distance, find: { label, at, spot: [row, index] } };
    });
  });
  const cells = figure.cells();
  return best.find ?? (cells && cell(cells, figure.plot.bar.label, nearestIndex(cells.y, y), nearestIndex(cells.x, x)));
}

/** A step `across` moves along a curve, and a step `up` to the next curve. On a map both move by one cell. */
export function findNext(figure, find, [across, up]) {
  const within = (index, length) => Math.max(0, Math.min(length - 1, index));
  const cells = figure.cells();
  if (cells) {
    const [row, column] = find ? [nearestIndex(cells.y, find.at[1]) + up, nearestIndex(cells.x, find.at[0]) + across] : [0, 0];
    return cell(cells, figure.plot.bar.label, within(row, cells.y.length), within(column, cells.x.length));
  }
  const curves = readable(figure)
    .map(({ label, points }, row) => ({ label, row, points: points.filter((point) => figure.holds(point)) }))
    .filter(({ points }) => points.length);
  if (!curves.length) return null;
  const now = curves.findIndex(({ row }) => row === find?.spot[0]);
  const { label, row, points } = curves.at(now < 0 ? 0 : (now + up) % curves.length);
  const same = points.findIndex(([x, y]) => x === find?.at[0] && y === find.at[1]);
  const from = same >= 0 ? same : nearestIndex(points.map(([x]) => x), find?.at[0] ?? -Infinity);
  const index = find ? within(from + across, points.length) : 0;
  return { label, at: points[index], spot: [row, index] };
}

/** "dendritic: T = 1.2, m = 0.853", with as many digits as the axes can show. */
export function inWords(figure, { label, at, value, spot }) {
  const rounded = (number, span) => String(Number(number.toFixed(Math.max(0, Math.min(12, 3 - Math.floor(Math.log10(span))))))).replace("-", "−");
  const place = figure.trueValues(at).map((number, side) => {
    const [[name], [low, high]] = [figure.plot.axes[side], figure.ranges[side]];
    const symbol = name.split(" ").at(-1);
    const text = figure.plot.logs[side] ? Number(number.toPrecision(high - low < 0.1 ? 6 : 4)) : rounded(number, high - low);
    return `${symbol.length <= 3 && !symbol.includes("$") ? symbol : name} = ${text}`;
  }).join(", ");
  if (value === undefined) return `${label}: ${place}`;
  const [low, high] = figure.plot.bar.range;
  // The names are a user's own words, so signs of markup in them are escaped.
  const names = figure.plot.names.length && spot.map((index) => `“${figure.plot.names[index].replace(/[\\*_|]/g, "\\$&")}”`).join(" and ");
  return `${names || place}: ${Number.isNaN(value) ? "not yet known" : `${label} = ${rounded(value, high - low || 1)}`}`;
}
