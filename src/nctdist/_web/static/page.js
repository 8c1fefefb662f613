// Requests, the address and the history. Only the latest request is ever heard: a newer one cancels it.

import * as answer from "./answer.js";
import { call } from "./call.js";
import { pasted } from "./data.js";
import { byId, capital, download, make, typeset } from "./dom.js";
import { connect, fileField, markProblems, showForm } from "./form.js";

const STOPPED =
  "The page cannot reach nctdist. Start nctdist serve again, and then change any field; what you typed is kept.";

let form = null; // as Python last described it
let edits = []; // those that it has yet to hear of
let figures = {}; // of the last answer
let file = null; // the user's, which only this page holds
let blamed = {}; // the last problem that named no field, and where it was put
let about, running;

const fileOf = (state) => (file && file.name === state?.file ? file : null);

/** Open an address, or the state that the history has for it. */
function open(state) {
  [form, edits, figures, blamed] = [null, [], {}, {}];
  return ask(state ? { state } : { address: location.pathname + location.search }, fileOf(state));
}

function edit(change) {
  if (!form) return;
  if (change.set && change.set === edits.at(-1)?.set) edits.pop();
  edits.push(change);
  return ask({ state: form.state, edits, last: figures }, edits.some((one) => one.file) ? file : fileOf(form.state));
}

async function ask(request, content) {
  running?.abort();
  const { signal } = (running = new AbortController());
  const typing = edits.at(-1)?.set ?? (edits.at(-1)?.file && fileField());
  answer.setState("waiting");
  try {
    for await (const part of call({ ...request, width: pictureWidth() }, content, signal)) {
      fail(part.failure);
      if (part.about) introduce(part.about);
      if (part.home) showHome(part.home);
      if (part.form) takeForm(part.form, typing);
      if (part.progress) answer.showProgress(part.progress);
      if (part.problems) refuse(part.problems, typing);
      if (part.answer) accept(part.answer);
      if (part.picture) await answer.showPicture(part.picture, signal);
    }
  } catch (error) {
    if (!signal.aborted) fail(error instanceof TypeError ? STOPPED : String(error));
  }
}

/** The room for a picture: the answer's, or that which it will have. */
function pictureWidth() {
  return byId("pictures").clientWidth || (innerWidth < 860 ? innerWidth - 56 : Math.min(innerWidth - 540, 700));
}

function fail(message) {
  Object.assign(byId("failure"), { hidden: !message, textContent: message ?? "" });
  if (!message) return;
  answer.clearAnswer();
  answer.setState("refused");
}

function introduce(given) {
  about = given;
  byId("version").textContent = `nctdist ${about.version}`;
}

function enter(view, title) {
  const moved = !byId("home").hidden || !byId("study").hidden;
  for (const id of ["home", "study"]) byId(id).hidden = id !== view;
  byId("all").hidden = view === "home";
  document.title = title;
  if (moved) byId(view).querySelector("h1").focus();
}

function showHome(groups) {
  const card = ({ address, title, summary }) =>
    make(
      "li",
      {},
      make(
        "a",
        { href: address, className: "card" },
        make("strong", {}, title),
        make("span", {}, ...typeset(capital(summary))),
      ),
    );
  const section = ({ heading, links }) =>
    make("section", {}, make("h2", {}, heading), make("ul", {}, ...links.map(card)));
  byId("questions").replaceChildren(...groups.map(section));
  byId("lost").hidden = location.pathname === "/";
  enter("home", "nctdist");
}

function takeForm(next, typing) {
  const opened = !form;
  const fresh = opened || edits.some((one) => one.case);
  const step = edits.some((one) => one.case || one.solve); // which the back button undoes
  if (opened || edits.some((one) => one.file)) answer.clearAnswer();
  [form, edits] = [next, []];
  if (fresh) figures = {};
  try {
    // The history is saved to disk, so it gets none of a file's rows.
    history[step ? "pushState" : "replaceState"]({ ...form.state, preview: null }, "", form.address);
  } catch {} // Safari refuses more than 100 of these in half a minute
  if (opened) enter("study", "");
  document.title = `${form.title} · nctdist`;
  showForm(form, { typing, fresh });
}

function accept(found) {
  [figures, blamed] = [found.figures, {}];
  markProblems([]);
  answer.showAnswer(found, form);
}

/** A problem that names no field stands at the one whose change brought it on. */
function refuse(problems, typing) {
  for (const problem of problems.filter((one) => !one.field)) {
    if (blamed.text !== problem.text) blamed = { text: problem.text, field: typing || fileField() };
    problem.field = blamed.field;
  }
  markProblems(problems);
  answer.showProblems(problems, form);
}

async function take(chosen) {
  const refusal = (text) => markProblems([{ field: fileField(), brief: (byId("status").textContent = text) }]);
  if (chosen.size > about.limit) return refusal(about.tooLarge);
  const latest = (take.latest = chosen);
  const content = await chosen.arrayBuffer().catch(() => null); // a copy, since the file may be saved again meanwhile
  if (latest !== take.latest) return;
  if (!content) return refusal(`${chosen.name} cannot be read. Is it a folder?`);
  file = new File([content], chosen.name);
  edit({ file: file.name });
}

async function save(format, index) {
  const { state } = form;
  try {
    for await (const part of call({ state, save: { format, index } }, fileOf(state))) {
      if (part.failure || part.problems) fail(part.failure ?? part.problems[0].text);
      if (!part.saved) continue;
      const bytes = Uint8Array.from(atob(part.saved), (character) => character.charCodeAt(0));
      download(new Blob([bytes]), `${state.name}${index ? `-${index + 1}` : ""}.${format}`);
    }
  } catch {
    fail(STOPPED);
  }
}

const takesFile = () => !byId("study").hidden && fileField();

addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link || link.download || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (link.hash) {
    byId("answer").focus({ preventScroll: true });
    return byId("answer").scrollIntoView();
  }
  history.pushState(null, "", link.href);
  scrollTo(0, 0);
  open();
});
addEventListener("popstate", ({ state }) => open(state));
addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault(); // or the browser would leave the page to show the file
  event.dataTransfer.dropEffect = takesFile() ? "copy" : "none";
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (takesFile()) take(event.dataTransfer.files[0]);
});
addEventListener("paste", ({ target, clipboardData }) => {
  if (!takesFile() || target.matches("input, textarea")) return;
  const text = clipboardData.getData("text"); // a spreadsheet offers a picture of its cells too
  if (text.trim().includes("\n")) take(pasted(text));
  else if (clipboardData.files.length) take(clipboardData.files[0]);
});

connect({ edit, take, held: () => file });
answer.connect(save);
open();
