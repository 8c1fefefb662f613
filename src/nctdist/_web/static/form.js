// The form, kept in step with its description. Fields are reused, so that typing is never disturbed.

import { CONTROLS, setChoices } from "./controls.js";
import { source } from "./data.js";
import { arrange, byId, make, typeset } from "./dom.js";

const PARTS = ["front", "more", "reading"];
const NARROW = 22; // characters that fit half the width of the form
const views = new Map();
let actions,
  shown = [];

/** `edit` takes a change to the form, `take` a file; `held` returns the file. */
export function connect(given) {
  actions = given;
  byId("form").onsubmit = (event) => event.preventDefault();
  byId("case").onchange = ({ target }) => actions.edit({ case: target.value });
  byId("unknowns").onchange = ({ target }) => actions.edit({ solve: target.value });
}

function viewOf(field) {
  const change = (cells) => actions.edit({ set: field.name, to: cells });
  const control =
    field.control === "file" ? source(field, actions.take, actions.held) : CONTROLS[field.control](field, change);
  const single = ["box", "tick"].includes(field.control);
  const label = single ? make("label", { htmlFor: control.element.id }) : make("legend");
  const help = make("p", { className: "help", id: `help-${field.name}` });
  const error = make("p", { className: "error", id: `error-${field.name}` });
  const parts = field.control === "tick" ? [control.element, label] : [label, control.element];
  const element = make(
    single ? "div" : "fieldset",
    { className: `field is-${field.control} of-${field.role}` },
    ...parts,
    error,
    help,
  );
  (single ? control.element : element).setAttribute("aria-describedby", `${error.id} ${help.id}`);
  return { element, control, label, help, error };
}

function chooserOf(what) {
  const select = make("select", {
    id: `way-${what.replaceAll(" ", "-")}`,
    onchange: () => actions.edit({ choose: select.value }),
  });
  return {
    select,
    element: make("div", { className: "field way" }, make("label", { htmlFor: select.id }, `Give ${what} as`), select),
  };
}

/** `typing` names the field to whose change this is the reply. A `fresh` form shares nothing with the one before. */
export function showForm(form, { typing, fresh }) {
  if (fresh) views.clear();
  byId("title").textContent = form.title;
  byId("cases").firstElementChild.textContent = form.caption;
  setChoices(
    byId("case"),
    form.cases.map((title) => [title, title]),
    form.state.title,
  );
  byId("hint").textContent = form.hint;
  showUnknowns(form);

  const used = new Set(),
    parts = Object.fromEntries(PARTS.map((part) => [part, []]));
  const kept = (key, create) => (used.add(key), views.get(key) ?? views.set(key, create()).get(key));
  shown = form.fields.map((field) => {
    if (field.ways) {
      const chooser = kept(field.ways.what, () => chooserOf(field.ways.what));
      setChoices(chooser.select, field.ways.choices, field.name);
      chooser.element.classList.toggle("wide", !["box", "list"].includes(field.control));
      parts[field.part].push(chooser.element);
    }
    const view = kept(`${field.name} ${Boolean(field.choices)}`, () => viewOf(field));
    view.label.textContent = field.label;
    view.element.classList.toggle("wide", Boolean(field.choices?.some(([, title]) => title.length > NARROW)));
    view.help.replaceChildren(...typeset(field.help));
    view.control.show({ ...field, state: form.state }, view.element.isConnected && typing === field.name);
    parts[field.part].push(view.element);
    return { field, view };
  });
  for (const key of views.keys()) if (!used.has(key)) views.delete(key);
  for (const part of PARTS) {
    arrange(byId(part), parts[part]);
    if (part === "front") continue;
    const details = byId(part).parentElement;
    details.hidden = !parts[part].length;
    details.open = (details.open && !fresh) || form.fields.some((field) => field.part === part && field.cells.length);
  }
  showInputs(form);
}

function showUnknowns({ unknowns, state }) {
  const segments = byId("unknowns").lastElementChild,
    key = unknowns.join();
  byId("unknowns").hidden = unknowns.length < 2;
  if (segments.key !== key) {
    const segment = ([value, title]) =>
      make("label", {}, make("input", { type: "radio", name: "solve", value }), title);
    Object.assign(segments, { key }).replaceChildren(...unknowns.map(segment));
  }
  for (const radio of segments.querySelectorAll("input")) radio.checked = radio.value === state.sought;
}

/** The form as a report prints it. */
function showInputs({ caption, fields, state }) {
  const text = (field) =>
    ({ file: state.file ?? state.sample, tick: field.cells.length && "yes" })[field.control] ??
    (field.cells.join(", ") || field.default);
  const rows = [[caption, state.title], ...fields.map((field) => [field.label, text(field)])].filter(
    ([, value]) => value,
  );
  byId("inputs").replaceChildren(
    ...rows.map(([label, value]) => make("div", {}, make("dt", {}, label), make("dd", {}, value))),
  );
}

/** Put each problem at its field, and clear the others. */
export function markProblems(problems) {
  for (const { field, view } of shown) {
    const problem = problems.find((one) => one.field === field.name);
    view.error.replaceChildren(...typeset(problem?.brief ?? ""));
    for (const one of view.element.querySelectorAll("input, select"))
      one.setAttribute("aria-invalid", Boolean(problem));
    if (problem && field.part !== "front") view.element.closest("details").open = true;
  }
}

export const fileField = () => shown.find(({ field }) => field.control === "file")?.field.name;
