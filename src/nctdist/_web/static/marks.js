// The marks of one layer, in each of the forms that `pictures.py` describes; and a sample of them for the legend.

import { svg } from "./svg.js";

const DASHES = { dashed: "6 4", dotted: "1.5 3.5", "dash-dot": "8 3 1.5 3" };
const SHAPES = {
  square: "m-4,-4h8v8h-8z",
  up: "m0,-5.5l5,9h-10z",
  diamond: "m0,-5.5l5.5,5.5l-5.5,5.5l-5.5,-5.5z",
  down: "m0,5.5l5,-9h-10z",
  cross: "m-1.7,-5h3.4v3.3h3.3v3.4h-3.3v3.3h-3.4v-3.3h-3.3v-3.4h3.3z",
};
const HALF_A_DASH = 0.35; // of the distance between two groups

const disc = (radius) =>
  `m${-radius},0a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0`;
const at = ([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`;
const isDrawable = (point) => point.every(Number.isFinite);
const stamped = (points, shape) =>
  points
    .filter(isDrawable)
    .map((point) => `M${at(point)}${shape}`)
    .join("");

/** The stretches of points between those that are missing. */
function runs(points) {
  const found = [[]];
  for (const point of points) {
    if (isDrawable(point)) found.at(-1).push(point);
    else found.push([]);
  }
  return found.filter((run) => run.length);
}

const through = (run) => `M${run.map(at).join("L")}`;
const joined = (points) => runs(points).map(through).join("");

/** `frame` has the panel's edges, and the functions `x` and `y` from values to pixels. */
export function marks(layer, frame, colour) {
  const [x, y] = [frame.x, frame.y].map((place) => (value) => (value === null ? NaN : place(value)));
  const points = layer.x.map((value, index) => [x(value), y(layer.y[index])]);
  const stroked = (d, width) =>
    svg("path", {
      d,
      fill: "none",
      stroke: colour,
      "stroke-width": width,
      "stroke-linejoin": "round",
      "stroke-dasharray": DASHES[layer.style],
    });
  const filled = (d, opacity) => svg("path", { d, fill: colour, "fill-opacity": opacity });
  switch (layer.form) {
    case "line":
      return stroked(joined(points), 2);
    case "area": {
      const under = (run) => `${through(run)}V${frame.bottom}H${run[0][0].toFixed(1)}z`;
      return filled(runs(points).map(under).join(""), 0.3);
    }
    case "dots":
      return filled(stamped(points, disc(2.8)), 0.6);
    case "marks":
      return filled(stamped(points, SHAPES[layer.style] ?? disc(4.5)), 1);
    case "trace":
      return svg(
        "g",
        { opacity: 0.8 },
        stroked(joined(points), 0.7),
        filled(stamped(points, disc(points.length < 200 ? 2.2 : 1.1)), 1),
      );
    case "dashes": {
      const half = x(HALF_A_DASH) - x(0);
      return stroked(stamped(points, `m${-half},0h${2 * half}`), 2);
    }
    case "uprights":
      return stroked(
        stamped(
          layer.x.map((value) => [x(value), frame.top]),
          `V${frame.bottom}`,
        ),
        1.5,
      );
    case "levels":
      return stroked(
        stamped(
          layer.y.map((value) => [frame.left, y(value)]),
          `H${frame.right}`,
        ),
        1.5,
      );
    case "bars": {
      const bar = (height, index) =>
        `M${x(layer.x[index]) + 0.5},${frame.bottom}V${y(height)}H${x(layer.x[index + 1]) - 0.5}V${frame.bottom}z`;
      return filled(layer.y.map(bar).join(""), 0.45);
    }
  }
}

export const SAMPLE_WIDTH = 20;

/** A small piece of the layer, whose left edge and middle are at this place. */
export function sample({ form, style }, left, middle, colour) {
  const frame = { left, right: left + SAMPLE_WIDTH, top: middle - 5, bottom: middle + 5 };
  [frame.x, frame.y] = [(value) => left + SAMPLE_WIDTH * value, (value) => frame.bottom - 10 * value];
  if (["area", "bars"].includes(form))
    return marks({ form, x: [0, 1], y: form === "area" ? [1, 1] : [1] }, frame, colour);
  if (["dots", "marks", "trace"].includes(form)) return marks({ form, style, x: [0.5], y: [0.5] }, frame, colour);
  return marks({ form: "line", style, x: [0, 1], y: [0.5, 0.5] }, frame, colour);
}
