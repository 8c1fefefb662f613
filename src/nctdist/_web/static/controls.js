// The boxes of a field. Each control takes the field's description and a function to tell of a change. It returns its
// `element`, and `show(field, typing)`, which leaves the texts alone if the reply is to typing in this very field.

import { arrange, button, capital, make } from "./dom.js";

const BLANK = "—";

export function setChoices(select, choices, value) {
  const all = choices.some(([choice]) => choice === value) ? choices : [...choices, [value, value]];
  const key = JSON.stringify(all);
  if (select.choices !== key) select.replaceChildren(...all.map(([choice, title]) => new Option(title, choice)));
  Object.assign(select, { choices: key, value });
}

/** One value: a list to choose from if the field has choices, and otherwise a box to type in. */
function entry(field, changed, properties) {
  if (field.choices) return make("select", { onchange: changed, ...properties });
  return make("input", { type: "text", spellcheck: false, autocapitalize: "off", oninput: changed, ...properties });
}

function fill(element, field, text = "") {
  if (!field.choices) {
    element.placeholder = field.default;
    if (element.value !== text) element.value = text; // which would move the caret
    return;
  }
  const titled = field.choices.map(([choice, title]) => [
    choice,
    field.role !== "choice" || choice.length < 2 ? title : capital(title),
  ]);
  setChoices(element, field.default ? titled : [["", BLANK], ...titled], text || field.default);
}

function box(field, change) {
  const element = entry(field, () => change([element.value]), { id: `field-${field.name}`, name: field.name });
  return { element, show: (now, typing) => typing || fill(element, now, now.cells[0]) };
}

function tick(field, change) {
  const onchange = () => change(element.checked ? ["true"] : []);
  const element = make("input", { type: "checkbox", id: `field-${field.name}`, name: field.name, onchange });
  return { element, show: (now) => (element.checked = now.cells.length > 0) };
}

function pair(field, change) {
  const changed = () => change(boxes.map((one) => one.value));
  const boxes = field.ends.map((end) =>
    entry(field, changed, { name: field.name, "aria-label": `${field.label}, ${end}` }),
  );
  const element = make(
    "div",
    { className: "pair" },
    ...boxes.map((one, index) => make("label", {}, field.ends[index], one)),
  );
  const texts = ([first, ...rest]) => [first, rest.join(" ")];
  return {
    element,
    show: (now, typing) => typing || texts(now.cells).forEach((text, index) => fill(boxes[index], now, text)),
  };
}

/** Any number of names, with an empty place for one more. */
function list(field, change) {
  const element = make("div", { className: "list" });
  const changed = () => change([...element.children].map((one) => one.value).filter(Boolean));
  const another = (index) =>
    entry(field, changed, { name: field.name, "aria-label": field.label + (index ? ` ${index + 1}` : "") });
  function show(now, typing) {
    const texts = typing && !now.choices ? [...element.children].map((one) => one.value) : [...now.cells];
    if (texts.at(-1) !== "") texts.push("");
    arrange(
      element,
      texts.map((_, index) => element.children[index] ?? another(index)),
    );
    texts.forEach((text, index) => fill(element.children[index], now, text));
  }
  return { element, show };
}

/** Numbers in the rows and columns of the design or, if it has no layout yet, as many as are wanted. */
function grid(field, change) {
  const element = make("div", { className: "grid" });
  const remembered = new Map(); // by place, so that a change of layout loses nothing
  let boxes = [],
    layout,
    key;
  const texts = () => boxes.map((one) => one.value);

  function changed() {
    if (layout) for (const one of boxes) remembered.set(one.place.join(), one.value);
    change(texts());
  }

  function cell(row, column, name, text) {
    const properties = {
      name: field.name,
      place: [row, column],
      value: text ?? "",
      "aria-label": `${field.label}, ${name}`,
    };
    boxes.push(entry(field, changed, { ...properties, onpaste: paste }));
    return boxes.at(-1);
  }

  /** Cells from a spreadsheet spread out from the box into which they are pasted. */
  function paste(event) {
    const block = event.clipboardData
      .getData("text")
      .replace(/[\r\n]+$/, "")
      .split(/\r?\n/);
    const rows = block.map((line) => (line.includes("\t") ? line.split("\t") : line.trim().split(/ +/)));
    if (rows.flat().length < 2) return;
    event.preventDefault();
    const [top, left] = event.target.place,
      start = boxes.indexOf(event.target);
    if (!layout) {
      build(null, [...texts().slice(0, start), ...rows.flat(), ...texts().slice(start + rows.flat().length)]);
      boxes[start].focus();
    } else if (rows.length === 1 || layout.rows.length < 2 || layout.columns.length < 2) {
      rows.flat().forEach((text, index) => boxes[start + index] && (boxes[start + index].value = text));
    } else {
      const whole = layout.triangle && rows.length === layout.rows.length && rows[0].length === rows.length;
      const [down, right] = whole ? [0, 0] : [top, left];
      for (const one of boxes) one.value = rows[one.place[0] - down]?.[one.place[1] - right] ?? one.value;
    }
    changed();
  }

  function resize(by) {
    build(null, by > 0 ? [...texts(), ""] : texts().slice(0, -1));
    boxes.at(-1).focus();
    changed();
  }

  function build(shape, cells, textAt = () => cells[boxes.length]) {
    [boxes, layout] = [[], shape];
    if (!shape) {
      const places = Array.from({ length: Math.max(cells.length, 2) }, (_, index) => index);
      const labelled = places.map((index) =>
        make("label", {}, `${index + 1}`, cell(0, index, index + 1, cells[index])),
      );
      const more = button("+", () => resize(1), { "aria-label": `Add to ${field.label}` });
      const fewer = button("−", () => resize(-1), {
        "aria-label": `Remove the last of ${field.label}`,
        disabled: places.length < 3,
      });
      return element.replaceChildren(make("div", { className: "free" }, ...labelled, make("span", {}, fewer, more)));
    }
    const sided = shape.rows.some(Boolean);
    const heading = make(
      "tr",
      {},
      sided && make("td"),
      ...shape.columns.map((name) => make("th", { scope: "col" }, name)),
    );
    const rows = shape.rows.map((name, row) => {
      const inner = (other, column) =>
        shape.triangle && column <= row
          ? column === row && "1"
          : cell(row, column, `${name} ${other}`.trim(), textAt(row, column));
      return make(
        "tr",
        {},
        sided && make("th", { scope: "row" }, name),
        ...shape.columns.map((...at) => make("td", {}, inner(...at))),
      );
    });
    element.replaceChildren(make("table", {}, make("tbody", {}, heading, ...rows)));
    for (const one of boxes) remembered.set(one.place.join(), one.value);
  }

  function show(now, typing) {
    const first = key === undefined,
      before = key;
    key = JSON.stringify(now.layout);
    if (first) {
      const fits = now.layout && [0, now.layout.size].includes(now.cells.length); // an address may give other numbers
      build(fits ? now.layout : null, now.cells);
    } else if (key !== before) {
      const cells = texts();
      build(now.layout, cells, now.layout && remembered.size ? (...place) => remembered.get(place.join()) : undefined);
      if (texts().join("\t") !== now.cells.join("\t") && texts().some(Boolean)) change(texts());
    } else if (!typing && texts().join("\t").trim() !== now.cells.join("\t").trim()) {
      build(layout && layout.size >= now.cells.length ? layout : null, now.cells);
    }
  }
  return { element, show };
}

export const CONTROLS = { box, tick, pair, list, grid };
