// The values under the pointer: those of a point that is near it, or else of every curve at its x.

import { written } from "./scales.js";

const NEAR = 12; // px
const POINTS = ["marks", "dots", "trace", "dashes"];

function nearest(layer, distance) {
  let best = { distance: Infinity };
  layer.x.forEach((x, index) => {
    const found = { layer, x, y: layer.y[index], index };
    if (x !== null && found.y !== null && (found.distance = distance(found)) < best.distance) best = found;
  });
  return best;
}

/** What lies at a place in a frame: the points to mark and the lines of text, or null. */
export function valuesAt(frame, px, py) {
  const { layers, xlabel, ylabel, scale, categories } = frame.panel;
  const ofForm = (...forms) => layers.filter(({ form }) => forms.includes(form));
  const sayX = (x) =>
    `${xlabel || "x"}: ${categories.length ? categories[Math.round(x) || 0] : written(x, Number.isInteger(x) ? 15 : 6)}`;
  const sayY = (y, name = ylabel) =>
    `${name}: ${scale === "percent" ? `${written(y, 4)}%` : written(y, scale === "density" ? 4 : 7)}`;

  const apart = ({ x, y }) => Math.hypot(frame.x(x) - px, frame.y(y) - py);
  const [point] = ofForm(...POINTS)
    .map((layer) => nearest(layer, apart))
    .sort((a, b) => a.distance - b.distance);
  if (point?.distance < NEAR) {
    const isAlone = categories.length === 1 && !categories[0];
    const name = point.layer.form === "dashes" ? point.layer.label : ylabel;
    return { points: [point], lines: [...(isAlone ? [] : [sayX(point.x)]), sayY(point.y, name)] };
  }
  for (const layer of ofForm("levels")) {
    const y = layer.y.find((one) => Math.abs(frame.y(one) - py) < NEAR / 2);
    if (y !== undefined) return { points: [], lines: [sayY(y, layer.label ?? ylabel)] };
  }
  const lines = [];
  for (const { x, y } of ofForm("bars")) {
    const index = x.findLastIndex((edge) => frame.x(edge) <= px);
    if (y[index] !== undefined && py >= frame.y(y[index]))
      lines.push(`${written(x[index])} to ${written(x[index + 1])}`, sayY(y[index]));
  }
  if (lines.length) return { points: [], lines };
  const onCurves = ofForm("line").map((layer) => nearest(layer, ({ x }) => Math.abs(frame.x(x) - px)));
  const points = onCurves.filter(({ distance }) => distance < 4 * NEAR).sort((a, b) => a.distance - b.distance);
  if (!points.length) return null;
  const where = ({ x }) => (x === points[0].x ? "" : ` at ${written(x)}`);
  const each = points.toSorted((a, b) => b.y - a.y).map((one) => sayY(one.y, one.layer.label ?? ylabel) + where(one));
  return { points, lines: [sayX(points[0].x), ...each] };
}
