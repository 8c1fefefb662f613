// The answer: its sentences, tables, notes and pictures, and the ways to take it away.

import { button, byId, make, setProgress, typeset } from "./dom.js";
import { newFigure } from "./figure.js";
import { isPasted } from "./memory.js";
import { fittedTable } from "./tables.js";

const KINDS = {
  option: "Check",
  reading: "Reading the file",
  assumption: "Assumption",
  approximation: "Approximation",
  example: "Example",
};
const TEXTS = ["paragraph", "command", "python"];
const SPOKEN_AFTER = 700; // ms, so that a screen reader does not read the answer to every key
let saveTable, speaking, slug;

/** `save(index)` saves one of the answer's tables. */
export function connect(save) {
  saveTable = save;
  byId("print").onclick = () => print();
  byId("link").onclick = ({ target }) => copy(target, location.href);
  for (const one of document.querySelectorAll("[data-copies]")) {
    one.onclick = () => copy(one, byId(one.dataset.copies).textContent);
  }
  byId("skip").onclick = byId("glance").onclick = (event) => {
    event.preventDefault();
    byId("answer").focus({ preventScroll: true });
    byId("answer").scrollIntoView();
  };
}

async function copy(pressed, text) {
  pressed.usual ??= pressed.textContent;
  try {
    await navigator.clipboard.writeText(text);
    pressed.textContent = "Copied";
  } catch {
    pressed.textContent = "Select and copy it by hand";
  }
  byId("status").textContent = pressed.textContent;
  setTimeout(() => (pressed.textContent = pressed.usual), 1500);
}

function announce(text, more = "") {
  byId("glance").replaceChildren(...typeset(text));
  clearTimeout(speaking);
  speaking = setTimeout(() => (byId("status").textContent = text + more), SPOKEN_AFTER);
}

/** "waiting" for the reply to a change, "answered", or "refused". */
export function setState(state) {
  byId("study").dataset.state = state;
  byId("answer").setAttribute("aria-busy", state === "waiting");
  byId("takeaway").inert = state !== "answered";
  if (state !== "waiting") byId("working").hidden = true;
  else for (const figure of byId("pictures").children) figure.classList.add("stale");
}

export function clearAnswer() {
  for (const id of ["lines", "notes", "glance", ...TEXTS]) byId(id).replaceChildren();
  keepPictures(0);
}

export function showProgress({ rows, fraction }) {
  setProgress(byId("working").firstElementChild, fraction);
  byId("work").textContent = rows ? `${rows.toLocaleString("en")} rows read…` : "Working…";
  byId("working").hidden = false;
}

function tableOf(content, index) {
  const shown = content.rows.length - 1;
  const part =
    shown < content.count && make("span", {}, `The first ${shown} of ${content.count.toLocaleString("en")} rows`);
  const saving = button("Save as CSV", () => saveTable(index), { className: "quiet" });
  const table = fittedTable(content, "Table of results");
  return make("div", { className: "table" }, table, make("div", { className: "saves" }, part, saving));
}

export function showAnswer(answer, form) {
  const tables = answer.lines.filter((line) => line.rows);
  const first = answer.lines.find((line) => line.kind !== "design");
  const line = (content) =>
    content.rows
      ? tableOf(content, tables.indexOf(content))
      : make("p", { className: content === first ? "headline" : content.kind }, ...typeset(content.text));
  const note = ({ kind, text }) =>
    make("li", { className: `note ${kind}` }, make("strong", {}, KINDS[kind]), make("span", {}, ...typeset(text)));
  byId("lines").replaceChildren(...answer.lines.map(line));
  byId("notes").replaceChildren(...answer.notes.map(note));
  for (const id of ["paragraph", "python"]) byId(id).textContent = answer[id];
  const word = (text) => (text === " " ? text : make("span", {}, text)); // so that no line ends within an option
  byId("command").replaceChildren(...answer.command.split(/( )/).map(word));
  const { file } = answer;
  const isOnlyHere = !form.file || isPasted(file);
  byId("unlinked").textContent =
    form.file && file ? `The link has every choice, but not ${file}. Send that with it.` : "";
  byId("folder").textContent = file
    ? `Run it in a folder that has ${file}${isOnlyHere ? ", which you can save from the form" : ""}.`
    : "";
  slug = form.slug;
  keepPictures(answer.pictures);
  setState("answered");
  announce(first.text ?? `A table of ${first.count} rows.`, answer.notes.map(({ text }) => ` Note: ${text}`).join(""));
}

function refuse(...lines) {
  byId("lines").replaceChildren(...lines);
  for (const id of ["notes", ...TEXTS]) byId(id).replaceChildren();
  setState("refused");
  announce(lines[0].textContent);
}

export function showProblems(problems) {
  refuse(...problems.map(({ text }) => make("p", { className: "problem" }, ...typeset(text))));
}

/** If the answer has come, only its pictures are given up. `again` takes the work up again. */
export function showCancelled(again) {
  byId("working").hidden = true;
  for (const figure of byId("pictures").querySelectorAll(".stale"))
    figure.show({ remark: "This picture was cancelled." });
  if (byId("study").dataset.state === "answered") return;
  keepPictures(0);
  refuse(make("p", {}, "The work was cancelled."), button("Start it again", again));
}

/** An earlier picture stays, faded, until its successor comes, so that nothing jumps. */
function keepPictures(count) {
  const pictures = byId("pictures");
  while (pictures.children.length > count) pictures.lastChild.remove();
  while (pictures.children.length < count) pictures.append(newFigure());
}

export function showPicture(picture) {
  byId("working").hidden = true;
  byId("pictures").children[picture.index].show(picture, `${slug}${picture.index ? `-${picture.index + 1}` : ""}`);
}

// On a phone, a strip shows the answer while the form hides it.
new IntersectionObserver(
  ([{ isIntersecting, boundingClientRect }]) => {
    byId("glance").classList.toggle("needless", isIntersecting || boundingClientRect.top < 0);
  },
  { rootMargin: "0px 0px -120px" },
).observe(byId("results"));
