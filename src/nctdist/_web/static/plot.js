// A picture of `pictures.py` as SVG, laid out for one width. No label is ever put over the data: those of level lines
// stand to the right of the panel, those of upright ones above it, and those of a group's limits under its name.

import { SAMPLE_WIDTH, marks, sample } from "./marks.js";
import { axis, extent } from "./scales.js";
import { FONT, LINE, svg, text, widthOf, wrapped } from "./svg.js";

const TITLE_SIZE = 13.5;
const SIDE_BY_SIDE = 600; // px, the least width for two panels
const LONGEST_NAME = 24; // letters of a group's name

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const tagged = (panel, form) =>
  panel.layers
    .filter((layer) => layer.form === form)
    .flatMap((layer) =>
      layer.tags.map((tag, index) => ({ tag, x: layer.x[index], y: layer.y[index], colour: layer.colour })),
    );

function axesOf({ layers, scale, categories }) {
  const ys = layers.flatMap((layer) => layer.y).filter((y) => y !== null);
  const xs = layers.flatMap((layer) => layer.x);
  const x = categories.length
    ? axis([-0.6, categories.length - 0.4])
    : axis(extent(xs, 0.03), { isWhole: layers[0].isWhole });
  if (scale === "percent") return [x, axis([0, 102], { suffix: "%" })];
  if (scale === "log") return [x, axis(extent(ys.map(Math.log), 0.06).map(Math.exp), { isLog: true })];
  const fromZero = scale === "density" || layers.some(({ form }) => form === "bars");
  return [x, axis(fromZero ? [0, extent([0, ...ys], 0.05)[1]] : extent(ys, 0.06))];
}

/** The lines of text under each group: its name, its size, and the values of its limits. */
function captions(panel, palette) {
  const limits = tagged(panel, "dashes").sort((a, b) => b.y - a.y);
  return panel.categories.map((name, index) => [
    { words: name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name, fill: palette.text },
    ...panel.sizes
      .slice(index, index + 1)
      .map((size) => ({ words: `n = ${size.toLocaleString("en")}`, fill: palette.soft })),
    ...limits.filter(({ x }) => x === index).map(({ tag, colour }) => ({ words: tag, fill: palette[colour] })),
  ]);
}

/** The names of the groups, turned on end if they are crowded; and the height that they take. */
function groupLabels(panel, frame, palette) {
  const groups = captions(panel, palette);
  const widest = Math.max(...groups.flat().map(({ words }) => widthOf(words)));
  const y = frame.bottom + LINE + 1;
  if (widest + 6 <= frame.x(1) - frame.x(0)) {
    const parts = groups.flatMap((lines, index) =>
      lines.map(({ words, fill }, line) => text(words, frame.x(index), y + LINE * line, fill)),
    );
    return [parts, LINE * Math.max(...groups.map((lines) => lines.length))];
  }
  const names = groups.map((lines) => lines.map(({ words }) => words).join(", "));
  const size = Math.min(12, Math.max(frame.x(1) - frame.x(0), 7));
  const turned = (name, index) =>
    text(name, 0, 0, palette.text, {
      anchor: "end",
      size,
      transform: `translate(${frame.x(index) + size / 3} ${frame.bottom + 6}) rotate(-90)`,
    });
  return [names.map(turned), Math.max(...names.map((name) => widthOf(name, size))) + 4];
}

/** Round values along x, as many as have room. */
function tickLabels(xAxis, frame, palette) {
  const room = frame.right - frame.left;
  let ticks;
  for (let count = Math.max(room / 75, 2); count >= 1; count -= 1) {
    ticks = xAxis.ticks(count);
    if (sum(ticks.map((tick) => widthOf(tick.text) + 14)) <= room) break;
  }
  const parts = ticks.flatMap(({ value, text: words }) => [
    svg("path", { d: `M${frame.x(value).toFixed(1)},${frame.top}V${frame.bottom}`, stroke: palette.line }),
    text(words, Math.min(frame.x(value), frame.edge - widthOf(words) / 2), frame.bottom + LINE + 1, palette.soft),
  ]);
  return [parts, LINE];
}

/** The labels of level lines, moved apart where they would touch. */
function levelLabels(levels, frame, palette) {
  let last = -Infinity;
  return levels
    .sort((a, b) => b.y - a.y)
    .map(({ tag, y, colour }) =>
      text(tag, frame.right + 5, (last = Math.max(frame.y(y) + 4, last + LINE - 2)), palette[colour], {
        anchor: "start",
      }),
    );
}

/** Each label of an upright line, with its middle and the first row above the panel that has room for it. */
function uprightPlaces(uprights, x, left, edge) {
  const ends = [];
  return uprights
    .sort((a, b) => a.x - b.x)
    .map((one) => {
      const half = widthOf(one.tag) / 2;
      const middle = Math.min(Math.max(x(one.x), left + half), edge - half);
      const row = [...ends, -Infinity].findIndex((end) => end + 8 <= middle - half);
      ends[row] = middle + half;
      return { ...one, middle, row };
    });
}

/** One panel, whose top left corner is at this place. It returns its parts, its frame, and where it ends. */
function drawPanel(panel, left, top, width, palette) {
  const [xAxis, yAxis] = axesOf(panel);
  const height = Math.min(Math.max(0.4 * width, 190), 270);
  const yTicks = yAxis.ticks(height / 48);
  const levels = tagged(panel, "levels");
  const frame = { edge: left + width, panel };
  frame.left = left + LINE + 12 + Math.max(0, ...yTicks.map((tick) => widthOf(tick.text)));
  frame.right = frame.edge - 8 - Math.max(0, ...levels.map(({ tag }) => widthOf(tag)));
  frame.x = xAxis.over(frame.left, frame.right);
  const uprights = uprightPlaces(tagged(panel, "uprights"), frame.x, left, frame.edge);
  frame.top = top + 6 + LINE * Math.max(0, ...uprights.map(({ row }) => row + 1));
  frame.bottom = frame.top + height;
  frame.y = yAxis.over(frame.bottom, frame.top);

  const [below, depth] = panel.categories.length
    ? groupLabels(panel, frame, palette)
    : tickLabels(xAxis, frame, palette);
  const xLabel = wrapped(panel.xlabel, width);
  const yLabel = {
    size: Math.min(12.5, (12.5 * (height + 20)) / widthOf(panel.ylabel)),
    transform: `translate(${left + 12} ${frame.top + height / 2}) rotate(-90)`,
  };
  const centre = (words) => Math.min((frame.left + frame.right) / 2, frame.edge - widthOf(words) / 2);
  const parts = [
    ...yTicks.flatMap(({ value, text: words }) => [
      svg("path", { d: `M${frame.left},${frame.y(value).toFixed(1)}H${frame.right}`, stroke: palette.line }),
      text(words, frame.left - 6, frame.y(value) + 4, palette.soft, { anchor: "end" }),
    ]),
    ...below,
    svg("path", {
      d: `M${frame.left},${frame.top}V${frame.bottom}H${frame.right}`,
      stroke: palette.edge,
      fill: "none",
    }),
    text(panel.ylabel, 0, 0, palette.text, yLabel),
    ...xLabel.map((words, line) =>
      text(words, centre(words), frame.bottom + depth + LINE * (line + 1) + 4, palette.text),
    ),
    svg("g", { class: "marks" }, ...panel.layers.map((layer) => marks(layer, frame, palette[layer.colour]))),
    ...levelLabels(levels, frame, palette),
    ...uprights.map(({ tag, middle, row, colour }) => text(tag, middle, frame.top - 4 - LINE * row, palette[colour])),
  ];
  return { parts, frame, end: frame.bottom + depth + LINE * xLabel.length + 10 };
}

/** The legend, in centred rows from this height down. It returns its parts and where it ends. */
function drawLegend(panels, top, width, palette) {
  const labelled = new Map(
    panels.flatMap(({ layers }) => layers.filter(({ label }) => label).map((layer) => [layer.label, layer])),
  );
  const [gap, indent] = [18, SAMPLE_WIDTH + 6];
  const rows = [];
  for (const [label, layer] of labelled) {
    const lines = wrapped(label, width - indent);
    const item = { layer, lines, width: indent + Math.max(0, ...lines.map((words) => widthOf(words))) + gap };
    if (rows.length && sum([...rows.at(-1), item].map((one) => one.width)) - gap <= width) rows.at(-1).push(item);
    else rows.push([item]);
  }
  const parts = [];
  for (const row of rows) {
    let left = (width - sum(row.map((item) => item.width)) + gap) / 2;
    for (const item of row) {
      parts.push(sample(item.layer, left, top + 11, palette[item.layer.colour]));
      parts.push(
        ...item.lines.map((words, line) =>
          text(words, left + indent, top + 15 + LINE * line, palette.text, { anchor: "start" }),
        ),
      );
      left += item.width;
    }
    top += 3 + LINE * Math.max(...row.map((item) => item.lines.length));
  }
  return { parts, end: top + 4 };
}

/** The picture as an element, and the frame of each of its panels. `palette` has a colour for each part. */
export function draw({ title, panels }, width, palette) {
  const heading = title.flatMap((line) => wrapped(line, width - 8, TITLE_SIZE));
  const parts = heading.map((words, line) =>
    text(words, width / 2, 14 + (LINE + 2) * line, palette.text, { size: TITLE_SIZE }),
  );
  const columns = width >= SIDE_BY_SIDE ? panels.length : 1;
  const frames = [];
  let [top, end] = [(LINE + 2) * heading.length + 4, 0];
  panels.forEach((panel, index) => {
    if (index && columns === 1) top = end + 6;
    const drawn = drawPanel(
      panel,
      ((index % columns) * (width + 12)) / columns,
      top,
      (width + 12) / columns - 12,
      palette,
    );
    parts.push(...drawn.parts);
    frames.push(drawn.frame);
    end = Math.max(end, drawn.end);
  });
  const legend = drawLegend(panels, end, width, palette);
  const height = Math.ceil(legend.end);
  const ground = svg("rect", { width, height, fill: palette.card });
  const element = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT },
    ground,
    ...parts,
    ...legend.parts,
  );
  return { element, frames, width, height };
}
