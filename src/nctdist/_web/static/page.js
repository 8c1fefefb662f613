// Requests, the address and the history. Only the latest request is ever heard: a newer one cancels it.
//
// The address holds the form as Python last described it. Edits that Python has yet to hear of wait in the history's
// entry, and go again with each request until one is heard. So a reload or Back loses none, even with Python away.

import * as answer from "./answer.js";
import { byId, download, make, setProgress } from "./dom.js";
import * as fields from "./form.js";
import * as host from "./host.js";
import * as memory from "./memory.js";

const RETRY_AFTER = 1500; // ms
const shell = navigator.userAgent.includes("Windows") ? "windows" : "posix";

let address, edits; // the two together are the state of the form
let form = null; // as Python last described it
let preview = null; // of the file, which saves Python from looking at it again
let about, running, retrying;

/** Open whatever the history's present entry holds. */
function open() {
  [address, edits, form, preview] = [host.address(), history.state?.edits ?? [], null, null];
  byId("form").inert = true; // until it is the form of this address
  return ask();
}

function go(to) {
  history.pushState(null, "", host.href(to));
  scrollTo(0, 0);
  open();
}

function record(method) {
  try {
    history[method]({ edits }, "", host.href(address));
  } catch {} // Safari refuses more than 100 of these in half a minute
}

/** A `step` is an edit that Back undoes. */
function edit(change, { step = false } = {}) {
  if (!form) return;
  const isRetyped = change.set && change.set === edits.at(-1)?.set && !step;
  edits = [...(isRetyped ? edits.slice(0, -1) : edits), change];
  record(step ? "pushState" : "replaceState");
  return ask();
}

function file() {
  const name = edits.findLast((one) => one.file)?.file ?? new URLSearchParams(address.split("?")[1]).get("_file");
  return memory.held(name);
}

async function ask() {
  running?.abort();
  clearTimeout(retrying);
  const { signal } = (running = new AbortController());
  answer.setState("waiting");
  try {
    for await (const part of host.call({ address, edits, preview, shell }, file(), signal)) {
      if (signal.aborted) return; // a part that has come late is never shown
      try {
        hear(part);
      } catch (error) {
        reportError(error); // a fault of the page, which must not pass for one of the connection
        return fail(`The page failed: ${error}`);
      }
    }
    if (!signal.aborted && form && byId("study").dataset.state === "waiting") throw new TypeError("it ended early");
  } catch (error) {
    if (signal.aborted) return;
    fail(error instanceof TypeError ? host.UNREACHABLE : String(error));
    if (error instanceof TypeError) retrying = setTimeout(ask, RETRY_AFTER);
  }
}

function hear(part) {
  fail(part.failure);
  byId("loading").hidden = !part.loading;
  if (part.loading) showLoading(part.loading);
  if (part.about) byId("version").textContent = `nctdist ${(about = part.about).version}`;
  if (part.home) showHome(part.home);
  if (part.form) takeForm(part.form);
  if (part.progress) answer.showProgress(part.progress);
  if (part.problems) answer.showProblems(part.problems);
  if (part.answer) answer.showAnswer(part.answer, form);
  if (part.problems || part.answer) fields.markProblems(part.problems ?? []);
  if (part.picture) answer.showPicture(part.picture);
}

function fail(message) {
  Object.assign(byId("failure"), { hidden: !message, textContent: message ?? "" });
  if (!message) return;
  answer.clearAnswer();
  answer.setState("refused");
}

function showLoading({ text, fraction }) {
  setProgress(byId("loading").firstElementChild, fraction);
  byId("load").textContent = text;
}

function enter(view, title) {
  const moved = !byId("home").hidden || !byId("study").hidden;
  for (const id of ["home", "study"]) byId(id).hidden = id !== view;
  byId("all").hidden = view === "home";
  document.title = title;
  if (moved) byId(view).querySelector("h1").focus();
}

function link(element, to) {
  element.href = host.href(to);
  element.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(to);
  };
  return element;
}

function showHome(groups) {
  const card = ({ slug, title, summary }) => {
    const words = [make("strong", {}, title), make("span", {}, summary)];
    return make("li", {}, link(make("a", { className: "card" }, ...words), memory.lastAddress(slug)));
  };
  const section = ({ heading, links }) =>
    make("section", {}, make("h2", {}, heading), make("ul", {}, ...links.map(card)));
  byId("forms").replaceChildren(...groups.map(section));
  byId("lost").hidden = address.split("?")[0] === "/";
  enter("home", "nctdist");
}

function takeForm(next) {
  const isOpened = !form;
  if (isOpened || next.file !== form.file) answer.clearAnswer();
  [form, address, edits, preview] = [next, next.address, [], next.preview];
  record("replaceState");
  memory.remember(form.slug, address);
  byId("form").inert = false;
  if (isOpened) enter("study", `${form.title} · nctdist`);
  fields.showForm(form, { isOpened });
}

/** Take a file, or pasted cells, for the form. */
async function take(chosen) {
  const refuse = (text) => fields.refuseFile((byId("status").textContent = text));
  if (chosen.size > about.limit) return refuse(about.tooLarge);
  const latest = (take.latest = chosen);
  const content = await chosen.arrayBuffer().catch(() => null); // a copy, since the file may be saved again meanwhile
  if (latest !== take.latest) return;
  if (!content) return refuse(`${chosen.name} cannot be read. Is it a folder?`);
  memory.hold(chosen.name, new Uint8Array(content));
  preview = null;
  edit({ file: chosen.name }, { step: chosen.name !== form?.file });
}

async function saveTable(index) {
  const name = `${form.slug}${index ? `-${index + 1}` : ""}.csv`;
  try {
    for await (const part of host.call({ address, preview, save: index }, file(), new AbortController().signal)) {
      if (part.failure || part.problems) fail(part.failure ?? part.problems[0].text);
      if (part.saved) download(new Blob(["\ufeff", part.saved], { type: "text/csv" }), name); // marked, for Excel
    }
  } catch {
    fail(host.UNREACHABLE);
  }
}

function cancel() {
  running.abort();
  answer.showCancelled(ask);
}

addEventListener("popstate", open);
byId("clear").onclick = () => edit({ example: "off" }, { step: true });
byId("again").onclick = () => go(`/${form.slug}`);
byId("cancel").onclick = cancel;
byId("privacy").textContent = host.PRIVACY;
for (const id of ["brand", "all"]) link(byId(id), "/");
if (host.MANUAL) Object.assign(byId("manual"), { href: host.MANUAL, hidden: false });
fields.connect({ edit, take });
answer.connect(saveTable);
open();
