// A picture in the page. It is drawn again for each width, for the theme and for paper; it shows the values under the
// pointer; and it can be saved.

import { button, download, make } from "./dom.js";
import { draw } from "./plot.js";
import { valuesAt } from "./pointing.js";
import { svg } from "./svg.js";
import { PAPER_WIDTH } from "./tables.js";

const SAVED_WIDTH = 720;
const PNG_SCALE = 2.5;
const PARTS = ["card", "text", "soft", "line", "edge", "data", "answer", "neutral", "other"];
const SERIES = Array.from({ length: 10 }, (_, index) => `series-${index}`);

// The style sheet has the colours. Those of `paper` are the light ones in any theme.
const paper = document.body.appendChild(make("div", { className: "paper", hidden: true }));

function paletteOf(element) {
  const style = getComputedStyle(element);
  return Object.fromEntries([...PARTS, ...SERIES].map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
}

/** For someone who cannot see it. */
function inWords({ title, panels }) {
  const ofPanel = ({ xlabel, ylabel, layers }) => [
    xlabel ? `${ylabel} against ${xlabel}` : ylabel,
    ...layers.flatMap(({ label, tags }) => [label, ...tags]),
  ];
  return [title.join(", "), ...panels.flatMap(ofPanel)].filter(Boolean).join("; ");
}

async function save(picture, name, format) {
  const { element, width, height } = draw(picture, SAVED_WIDTH, paletteOf(paper));
  const file = new Blob([new XMLSerializer().serializeToString(element)], { type: "image/svg+xml" });
  if (format === "svg") return download(file, `${name}.svg`);
  const image = make("img", { src: URL.createObjectURL(file) });
  await image.decode();
  const canvas = make("canvas", { width: PNG_SCALE * width, height: PNG_SCALE * height });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  canvas.toBlob((png) => download(png, `${name}.png`));
}

function followPointer({ element, frames, width }, tip, palette) {
  const rings = element.appendChild(svg("g", { fill: palette.card, "stroke-width": 2, "pointer-events": "none" }));
  const show = ({ clientX, clientY }) => {
    const box = element.getBoundingClientRect();
    const [x, y] = [clientX - box.left, clientY - box.top];
    const frame = frames.find(
      ({ left, right, top, bottom }) => x >= left - 6 && x <= right + 6 && y >= top - 6 && y <= bottom + 6,
    );
    const found = frame && valuesAt(frame, x, y);
    const ring = (point) =>
      svg("circle", { cx: frame.x(point.x), cy: frame.y(point.y), r: 4, stroke: palette[point.layer.colour] });
    rings.replaceChildren(...(found?.points.map(ring) ?? []));
    if ((tip.hidden = !found)) return;
    tip.replaceChildren(...found.lines.map((line) => make("div", {}, line)));
    const left = x < width / 2 ? x + 14 : x - 14 - tip.offsetWidth;
    tip.style.translate = `${Math.max(Math.min(left, width - tip.offsetWidth), 0)}px ${y + 14}px`;
  };
  element.onpointermove = element.onpointerdown = show;
  element.onpointerleave = (event) => event.pointerType === "touch" || show({ clientX: NaN, clientY: NaN });
}

const resized = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!target.isConnected) resized.unobserve(target);
    else if (target.clientWidth !== target.drawnWidth) requestAnimationFrame(() => target.redraw());
  }
});

/** An empty figure. `show(picture, name)` gives it a picture, or only a `remark` on why there is none. */
export function newFigure() {
  const figure = make("figure", { className: "stale" });
  const tip = make("div", { className: "tip", hidden: true });
  const saving = (format) =>
    button(`Save as ${format.toUpperCase()}`, () => save(picture, name, format), { className: "quiet" });
  const saves = make("div", { className: "saves" }, saving("svg"), saving("png"));
  let picture, name;

  figure.redraw = (width = figure.clientWidth, palette = paletteOf(figure)) => {
    if (!picture?.panels || !width) return;
    const drawn = draw(picture, width, palette);
    drawn.element.setAttribute("role", "img");
    drawn.element.setAttribute("aria-label", inWords(picture));
    followPointer(drawn, tip, palette);
    [figure.drawnWidth, tip.hidden] = [figure.clientWidth, true];
    if (saves.parentNode) figure.firstChild.replaceWith(drawn.element);
    else figure.replaceChildren(drawn.element, tip, saves);
  };
  figure.show = (...given) => {
    [picture, name] = given;
    if (picture.remark) figure.replaceChildren(make("figcaption", {}, picture.remark));
    figure.redraw();
    figure.classList.remove("stale");
  };
  resized.observe(figure);
  return figure;
}

const redrawAll = (...how) => document.querySelectorAll("figure").forEach((figure) => figure.redraw(...how));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => redrawAll());
addEventListener("beforeprint", () => redrawAll(PAPER_WIDTH, paletteOf(paper)));
addEventListener("afterprint", () => redrawAll());
