// The controls of a field: a box or a list for each of its cells, alone, in rows or in a grid.
// Each kind makes an `element`, and a function that `show`s a field's description in it.

import { arrange, kept, make } from "./dom.js";

let edit;

export function connectCells(actions) {
  edit = actions.edit;
}

export const cellId = (key) => `cell-${key}`;

function newBox(key) {
  const box = make("input", { type: "text", spellcheck: false, autocapitalize: "off" });
  box.oninput = () => {
    box.className = "typed";
    edit({ set: key, to: box.value });
  };
  // An example's value gives way to the first key, and is not added to.
  const selectExample = () => box.className === "example" && box.selectionStart === box.selectionEnd && box.select();
  box.onfocus = box.onclick = selectExample;
  return box;
}

function newList(key) {
  const list = make("select");
  list.onchange = () => edit({ set: key, to: list.value }, { step: list.isStep });
  return list;
}

/** The box or list for a cell, out of those that its field has made. `label` is its name if the field's will not do. */
function input(made, field, cell, label) {
  const { key, text, choices, origin } = cell;
  const element = kept(made, `${Boolean(choices)} ${key}`, () => (choices ? newList(key) : newBox(key)));
  Object.assign(element, { id: cellId(key), name: key, className: origin, isStep: field.isStep });
  element.setAttribute("aria-describedby", ["help", "told", "error"].map((part) => `${part}-${field.name}`).join(" "));
  if (label) element.setAttribute("aria-label", label);
  if (choices && element.listed !== JSON.stringify(choices)) {
    element.replaceChildren(...choices.map(([value, title]) => make("option", { value }, title)));
    element.listed = JSON.stringify(choices);
  }
  if (element.value !== text) element.value = text;
  return element;
}

const within = (field, cell) => `${field.label}, ${cell.label}`;

function single() {
  const [element, made] = [make("div"), new Map()];
  return { element, show: (field) => arrange(element, [input(made, field, field.cells[0])]) };
}

function rows() {
  const [element, made] = [make("div", { className: "rows" }), new Map()];
  function show(field) {
    const inputs = field.cells.map((cell) => input(made, field, cell, within(field, cell)));
    const isCondition = (index) =>
      field.cells.slice(Math.max(index - 1, 0), index + 2).some(({ key }) => key.endsWith(".is"));
    inputs.forEach((one, index) => (one.dataset.part = isCondition(index) ? "condition" : "row"));
    arrange(element, inputs);
  }
  return { element, show };
}

function tick() {
  const element = make("input", { type: "checkbox" });
  function show({ name, cells: [{ key, text }] }) {
    Object.assign(element, { id: cellId(key), name: key, checked: Boolean(text) });
    element.setAttribute("aria-describedby", `help-${name} error-${name}`);
    element.onchange = () => edit({ set: key, to: element.checked ? "true" : "" });
  }
  return { element, show };
}

function segments() {
  const [element, made] = [make("div", { className: "segments" }), new Map()];
  function show({ isStep, cells: [{ key, text, choices }] }) {
    const labels = choices.map(([value, title]) =>
      kept(made, `${value} ${title}`, () => {
        const onchange = () => edit({ set: key, to: value }, { step: isStep });
        return make("label", {}, make("input", { type: "radio", name: key, value, onchange }), title);
      }),
    );
    arrange(element, labels);
    for (const { firstChild } of labels) firstChild.checked = firstChild.value === text;
  }
  return { element, show };
}

/** More than one value goes to Python, which uses it whole or refuses it. One is pasted as usual. */
function onPaste(event) {
  const text = event.clipboardData.getData("text");
  if (!/[\s;]/.test(text.trim())) return;
  event.preventDefault();
  edit({ paste: event.target.name, text }, { step: true });
}

function grid() {
  const [element, made] = [make("div", { className: "grid", onpaste: onPaste }), new Map()];
  let laidOut;
  function show(field) {
    const boxes = field.cells.map((cell) => input(made, field, cell, within(field, cell)));
    const longest = Math.max(3, ...field.cells.map(({ text }) => text.length));
    element.style.setProperty("--letters", Math.min(longest, 18));
    if (laidOut === (laidOut = JSON.stringify(field.layout))) return;
    const focused = document.activeElement;
    element.replaceChildren(...(field.layout ? [(field.layout.rows[0] ? asTable : asLine)(field.layout, boxes)] : []));
    if (boxes.includes(focused)) focused.focus();
  }
  return { element, show };
}

/** One row of boxes, which goes on to further lines if it is long. */
function asLine({ columns }, boxes) {
  const labelled = boxes.map((box, index) => make("div", {}, make("span", {}, columns[index]), box));
  return make("div", { className: "line" }, ...labelled);
}

function asTable({ rows, columns, places }, boxes) {
  const at = new Map(places.map((place, index) => [String(place), boxes[index]]));
  const [used, across] = [0, 1].map((axis) => [...new Set(places.map((place) => place[axis]))].sort((a, b) => a - b));
  const heading = make("tr", {}, make("td"), ...across.map((column) => make("th", { scope: "col" }, columns[column])));
  const line = (row) => {
    const cells = across.map((column) => make("td", {}, at.get(String([row, column]))));
    return make("tr", {}, make("th", { scope: "row" }, rows[row]), ...cells);
  };
  return make("table", {}, make("thead", {}, heading), make("tbody", {}, ...used.map(line)));
}

export const CONTROLS = { box: single, list: single, rows, tick, segments, grid };
