// Tables that fit their room. One that is too wide is never cut or scrolled: its columns are dealt into blocks, one
// under another. Each block repeats the columns that tell the rows apart, and the first has those of the answer.

import { make, typeset } from "./dom.js";

export const PAPER_WIDTH = 660; // px, within the margins of A4 or Letter

const isFigure = (cell) => /^[-+−<>]?[\d.,]*\d/.test(cell) || cell === "-" || !cell;

function block({ rows: [heading, ...rows], answer }, columns, label) {
  const ofWords = heading.map((_, column) => !rows.every((row) => isFigure(row[column])));
  const line = (cells, tag) => {
    const cell = (column) => {
      const className = [answer.includes(column) && "answer", ofWords[column] && "words"].filter(Boolean).join(" ");
      return make(tag, { className, column, ...(tag === "th" && { scope: "col" }) }, ...typeset(cells[column]));
    };
    return make("tr", {}, ...columns.map(cell));
  };
  const body = make("tbody", {}, ...rows.map((cells) => line(cells, "td")));
  return make("table", { "aria-label": label }, make("thead", {}, line(heading, "th")), body);
}

/** The fewest columns at the left that tell the rows apart, so far as they leave room for the answer. */
function keyColumns({ rows: [, ...rows], answer }, widths, room) {
  const keys = [0];
  const areApart = () => new Set(rows.map((row) => String(keys.map((key) => row[key])))).size === rows.length;
  const widest = Math.max(...widths.slice(1));
  while (!areApart() && keys.length < Math.min(...answer, widths.length - 1)) {
    if (sum(widths.slice(0, keys.length + 1)) + widest > room) break;
    keys.push(keys.length);
  }
  return keys;
}

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

function deal(table, widths, room) {
  const every = widths.map((_, column) => column);
  if (sum(widths) <= room) return [every];
  const keys = keyColumns(table, widths, room);
  const others = [...new Set([...table.answer, ...every])].filter((column) => !keys.includes(column));
  const blocks = [];
  for (const column of others) {
    const last = blocks.at(-1);
    if (last && sum([...last, column].map((one) => widths[one])) <= room) last.push(column);
    else blocks.push([...keys, column]);
  }
  return blocks.length ? blocks.map((columns) => columns.sort((a, b) => a - b)) : [every];
}

const resized = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!target.isConnected) resized.unobserve(target);
    else if (target.clientWidth !== target.room) requestAnimationFrame(() => target.fit());
  }
});

/** An element that shows the table in at most so many blocks. `fit(room)` lays it out again, as for paper. */
export function fittedTable(table, label, mostBlocks = Infinity) {
  const every = table.rows[0].map((_, column) => column);
  const element = make("div", { className: "fitted" }, block(table, every, label));
  let widths;
  element.fit = (room = element.clientWidth) => {
    if (!room || room === element.room) return;
    if (!widths) {
      element.classList.add("measured");
      widths = [...element.querySelectorAll("th")].map((cell) => Math.ceil(cell.getBoundingClientRect().width));
      element.classList.remove("measured");
    }
    const blocks = deal(table, widths, room);
    const isAsMade = blocks.length === 1 && element.room === undefined;
    element.room = room;
    if (isAsMade) return;
    const seen = blocks.slice(0, mostBlocks);
    const unseen = every.length - new Set(seen.flat()).size;
    element.replaceChildren(...seen.map((columns) => block(table, columns, label)));
    if (unseen) element.append(make("p", { className: "help" }, `And ${unseen} more column${unseen > 1 ? "s" : ""}`));
  };
  resized.observe(element);
  queueMicrotask(element.fit); // once it is in the page, and before that is painted
  return element;
}

const refit = (room) => document.querySelectorAll("#lines .fitted").forEach((table) => table.fit(room));
addEventListener("beforeprint", () => refit(PAPER_WIDTH));
addEventListener("afterprint", () => refit());
