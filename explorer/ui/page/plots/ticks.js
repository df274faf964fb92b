// The ticks of a zoomed plot, as widgets/ticks.py chooses them for a whole one.

const MOST_TICKS = 7;
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

const wholeNumbers = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** Three to seven round values. */
export function ticks(low, high) {
  const decade = 10 ** Math.floor(Math.log10((high - low) / 6));
  const step = [1, 2, 5, 10].map((factor) => factor * decade).find((each) => (high - low) / each < 6.01);
  return wholeNumbers(Math.ceil(low / step), Math.floor(high / step)).map((count) => Number((count * step).toPrecision(12)));
}

/** The text at each tick's place. The places, like `low` and `high`, are logarithms. */
export function logTicks(low, high) {
  const powers = wholeNumbers(Math.floor(low), Math.floor(high));
  let values = powers.flatMap((power) => [1, 2, 5].map((digit) => Number(`${digit}e${power}`)))
    .filter((value) => Math.log10(value) >= low && Math.log10(value) <= high);
  if (values.length < 3) {
    values = ticks(10 ** low, 10 ** high);
  } else if (values.length > MOST_TICKS) {
    const step = Math.ceil((high - low) / MOST_TICKS);
    values = powers.filter((power) => power >= low && power % step === 0).map((power) => Number(`1e${power}`));
  }
  return Object.fromEntries(values.map((value) => [Math.log10(value), text(value)]));
}

function text(value) {
  if (value >= 0.001 && value < 10000) return String(value);
  const [digits, power] = value.toExponential().split("e");
  const raised = power.replace("+", "").replace("-", "⁻").replace(/\d/g, (digit) => RAISED[digit]);
  return `${digits === "1" ? "" : `${digits}×`}10${raised}`;
}
