// The form: its sections and fields, as Python describes them. An element is kept for as long as its field shows, so
// that a description never takes the focus or the cursor from someone who is typing.

import { CONTROLS, cellId, connectCells } from "./controls.js";
import { arrange, byId, kept, make, typeset } from "./dom.js";
import { connectSource, sourceControl } from "./source.js";

const TAGS = { example: "example", carried: "carried over" };
const sections = new Map();
const fields = new Map();
let shown = []; // each field that shows, with its elements

export function connect(actions) {
  connectCells(actions);
  connectSource(actions, () => !byId("study").hidden && shown.some(({ field }) => field.control === "file"));
  byId("form").onsubmit = (event) => event.preventDefault();
}

function newField({ name, control }) {
  const id = (part) => `${part}-${name}`;
  const isGroup = !["box", "list", "tick"].includes(control);
  const words = make("span", { id: id("label") });
  const tag = make("span", { className: "tag" });
  const label = isGroup ? make("div", { className: "label" }, words) : make("label", { className: "label" }, words);
  const body = control === "file" ? sourceControl() : CONTROLS[control]();
  const [help, told, error] = ["help", "told", "error"].map((part) => make("p", { className: part, id: id(part) }));
  const element = make("div", { className: `field is-${control}` }, label, body.element, help, told, error);
  element.dataset.name = name;
  label.after(tag);
  if (isGroup) {
    body.element.role = control === "segments" ? "radiogroup" : "group";
    body.element.setAttribute("aria-labelledby", words.id);
  }
  return { element, label, words, tag, body, help, told, error };
}

function showField(field, form) {
  const parts = kept(fields, `${field.control} ${field.name}`, () => newField(field));
  const remarks = form.remarks.filter(({ name }) => name === field.name);
  const origin = field.cells.find((cell) => cell.text && TAGS[cell.origin])?.origin;
  const isOptional = field.optional && field.control === "box" && !field.cells[0].text;
  parts.element.classList.toggle("wide", field.wide);
  parts.words.textContent = field.label;
  parts.tag.textContent = TAGS[origin] ?? (isOptional ? "optional" : "");
  parts.help.textContent = field.help;
  parts.told.textContent = remarks.map(({ text }) => text).join(" ");
  parts.told.classList.toggle(
    "refusal",
    remarks.some((remark) => remark.is_refusal),
  );
  if (remarks.length) byId("status").textContent = parts.told.textContent;
  parts.body.show(field, form);
  if (parts.label.tagName === "LABEL") parts.label.htmlFor = cellId(field.cells[0].key);
  shown.push({ field, ...parts });
  return parts.element;
}

function showSection({ title, folded, fields: own }, index, form) {
  const { element, list } = kept(sections, title || index, () => {
    const list = make("div", { className: "fields" });
    const element = folded
      ? make("details", {}, make("summary", {}, title), list)
      : make("section", {}, title && make("h2", {}, title), list);
    return { element, list };
  });
  const elements = own.map((field) => showField(field, form));
  arrange(list, elements);
  // Nothing that the person has set may act from under a fold that they have never seen open.
  const isSet = own.some((field) => field.cells.some((cell) => cell.origin === "typed" && cell.text));
  if (folded && isSet && !element.wasSet) element.open = true;
  element.wasSet = isSet;
  return element;
}

export function showForm(form, { isOpened }) {
  if (isOpened) for (const map of [sections, fields]) map.clear();
  shown = [];
  byId("title").textContent = form.title;
  byId("summary").textContent = form.summary;
  const strays = form.remarks.filter(({ name }) => !name).map(({ text }) => text);
  if (isOpened) Object.assign(byId("strays"), { textContent: strays.join(" "), hidden: !strays.length });
  byId("examples").hidden = byId("clear").hidden = !form.hasExample;
  byId("again").disabled = !form.address.includes("?") || form.slug === "command";
  byId("several").textContent =
    form.several && `Several numbers in a box such as “${form.several}”, with spaces between them, give a table.`;
  const elements = form.sections.map((section, index) => showSection(section, index, form));
  arrange(byId("sections"), elements);
  byId("inputs").replaceChildren(...shown.flatMap(({ field }) => forPrint(field)));
}

/** A field as a printed report lists it. */
function forPrint({ label, control, cells, layout }) {
  const said = (cell) =>
    control === "tick" ? "yes" : (cell.choices?.find(([value]) => value === cell.text)?.[1] ?? cell.text);
  const startsRow = (index) => index && layout && layout.places[index][0] !== layout.places[index - 1][0];
  const between = (index) =>
    startsRow(index) ? "; " : control === "rows" && !cells[index].key.match(/\.\d+$/) ? " " : ", ";
  const text = cells.map((cell, index) => (cell.text ? (index ? between(index) : "") + said(cell) : "")).join("");
  return text ? [make("div", {}, make("dt", {}, label), make("dd", {}, text))] : [];
}

/** Put each problem at its field, and take away those that are gone. */
export function markProblems(problems) {
  for (const { field, element, error } of shown) {
    const own = problems.find(({ key }) => field.cells.some((cell) => cell.key === key));
    error.replaceChildren(...typeset(own?.brief ?? ""));
    for (const cell of field.cells) byId(cellId(cell.key))?.setAttribute("aria-invalid", cell.key === own?.key);
    if (own) element.closest("details")?.setAttribute("open", "");
  }
}

export function refuseFile(text) {
  const { told } = shown.find(({ field }) => field.control === "file");
  told.textContent = text;
  told.classList.add("refusal");
}
