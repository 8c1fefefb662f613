// The answer: its sentences, tables, notes and pictures, and the ways to take it away.

import { arrange, button, byId, make, table, typeset } from "./dom.js";

const KINDS = {
  option: "Check",
  reading: "Reading the file",
  assumption: "Assumption",
  approximation: "Approximation",
};
const TERMS = /^(Assumes|Convention)/; // the small print
const SPOKEN_AFTER = 700; // ms, so that a screen reader does not read the answer to every key
let save, speaking;

/** `given(format, index)` saves a picture or a table. */
export function connect(given) {
  save = given;
  byId("print").onclick = () => print();
  byId("link").onclick = ({ target }) => copy(target, location.href);
  for (const one of document.querySelectorAll("[data-copies]"))
    one.onclick = () => copy(one, byId(one.dataset.copies).textContent);
}

async function copy(pressed, text) {
  pressed.usual ??= pressed.textContent;
  pressed.textContent = await navigator.clipboard.writeText(text).then(
    () => "Copied",
    () => "Select and copy it by hand",
  );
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
  for (const id of ["lines", "notes", "glance", "paragraph", "command", "python"]) byId(id).replaceChildren();
  keepPictures(0);
}

export function showProgress({ rows, fraction }) {
  const bar = byId("working").firstElementChild;
  if (fraction === null) bar.removeAttribute("value");
  else bar.value = fraction;
  byId("work").textContent = rows === null ? "Working…" : `${rows.toLocaleString("en")} rows read…`;
  byId("working").hidden = false;
}

function showNotes(notes) {
  const item = ({ kind, text }) =>
    make("li", { className: "note" }, make("strong", {}, KINDS[kind]), make("span", {}, ...typeset(text)));
  byId("notes").replaceChildren(...notes.map(item));
}

const remarksOf = (form) => form.remarks.map((text) => ({ kind: "option", text }));

export function showAnswer(answer, form) {
  let tables = 0;
  function line(content, place) {
    if (typeof content === "string") {
      return make("p", { className: !place ? "headline" : TERMS.test(content) ? "terms" : "" }, ...typeset(content));
    }
    const index = tables++,
      count = content.rows.length - 1;
    const part =
      count < content.count && make("span", {}, `The first ${count} of ${content.count.toLocaleString("en")} rows`);
    const saving = button("Save as CSV", () => save("csv", index), { className: "quiet" });
    return make(
      "div",
      { className: "table" },
      table(content.rows, "Table of results"),
      make("div", { className: "saves" }, part, saving),
    );
  }
  const notes = [...remarksOf(form), ...answer.notes];
  byId("lines").replaceChildren(...answer.lines.map(line));
  showNotes(notes);
  for (const id of ["paragraph", "command", "python"]) byId(id).textContent = answer[id];
  keepPictures(answer.pictures);
  setState("answered");
  const headline = typeof answer.lines[0] === "string" ? answer.lines[0] : `A table of ${answer.lines[0].count} rows.`;
  announce(headline, notes.map((note) => ` Note: ${note.text}`).join(""));
}

export function showProblems(problems, form) {
  byId("lines").replaceChildren(...problems.map(({ text }) => make("p", { className: "problem" }, ...typeset(text))));
  showNotes(remarksOf(form));
  for (const id of ["paragraph", "command", "python"]) byId(id).replaceChildren();
  setState("refused");
  announce(problems[0].text);
}

function release(figure) {
  const image = figure.querySelector("img");
  if (image) URL.revokeObjectURL(image.src);
}

/** An earlier picture stays, faded, until its successor comes, so that nothing jumps. */
function keepPictures(count) {
  const pictures = byId("pictures");
  while (pictures.children.length > count) release(pictures.removeChild(pictures.lastChild));
  while (pictures.children.length < count) pictures.append(make("figure", { className: "stale" }));
}

export async function showPicture({ index, svg, alt, remark }, signal) {
  const figure = byId("pictures").children[index];
  const parts = remark ? [make("figcaption", {}, remark)] : [];
  if (svg) {
    // As an image, an SVG can run no script and fetch nothing.
    const image = make("img", { alt, src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
    await image.decode().catch(() => {});
    if (signal.aborted) return URL.revokeObjectURL(image.src);
    const saving = (format) =>
      button(`Save as ${format.toUpperCase()}`, () => save(format, index), { className: "quiet" });
    parts.unshift(
      image,
      figure.querySelector(".saves") ?? make("div", { className: "saves" }, saving("svg"), saving("png")),
    );
  }
  byId("working").hidden = true;
  release(figure);
  arrange(figure, parts);
  figure.classList.remove("stale");
}

// On a phone, a strip shows the answer while the form hides it.
new IntersectionObserver(
  ([{ isIntersecting, boundingClientRect }]) => {
    byId("glance").classList.toggle("needless", isIntersecting || boundingClientRect.top < 0);
  },
  { rootMargin: "0px 0px -120px" },
).observe(byId("results"));
