// Axes: the range that some values need, where each falls on it, and round values to mark.

/** A number to so many significant digits, without an exponent unless it is very large or small. */
export function written(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  const text =
    rounded && (Math.abs(rounded) >= 1e7 || Math.abs(rounded) < 1e-4) ? rounded.toExponential() : String(rounded);
  return text.replace(/^-/, "−").replace("e+", "e");
}

/** The least and the greatest of the values, apart by a share of their distance at each end. */
export function extent(values, margin) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return [0, 1];
  const room = (high - low) * margin || (high > low ? 0 : Math.abs(low) / 20 || 1);
  return [low - room, high + room];
}

/** About `count` multiples of 1, 2 or 5 times a power of ten. */
function roundValues(low, high, count, isWhole) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max([1, 2, 5, 10].find((factor) => 1.4 * factor * power >= rough) * power, isWhole ? 1 : 0);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(Math.floor(high / step + 1e-9) - first + 1, 50) || 0;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

function logValues(low, high, count) {
  if (high < 10 * low) return roundValues(low, high, count);
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const [factors, stride] = [last - first > 3 ? [1] : [1, 2, 5], Math.ceil((last - first) / count / 1.5)];
  const decades = Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(
    (one) => !(one % stride),
  );
  return decades
    .flatMap((decade) => factors.map((factor) => factor * 10 ** decade))
    .filter((one) => one >= low && one <= high);
}

/** The axis from `low` to `high`. `over(start, end)` gives the function from a value to its place in pixels. */
export function axis([low, high], { isLog = false, isWhole = false, suffix = "" } = {}) {
  const along = isLog ? Math.log : (value) => value;
  return {
    over: (start, end) => (value) => start + ((end - start) * (along(value) - along(low))) / (along(high) - along(low)),
    ticks: (count) =>
      (isLog ? logValues(low, high, count) : roundValues(low, high, count, isWhole)).map((value) => ({
        value,
        text: written(value, 14) + suffix,
      })),
  };
}
