// The field that takes a file or pasted cells, and shows the first rows as they were read.

import { button, download, make } from "./dom.js";
import { held, isPasted, nameForPaste } from "./memory.js";
import { fittedTable } from "./tables.js";

let take;

const takePasted = (text, name = nameForPaste()) => take(new File([text], name));

/** A file may also be dropped anywhere on the page, and cells pasted outside any box, while `isWanted()`. */
export function connectSource(actions, isWanted) {
  take = actions.take;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault(); // or the browser would leave the page to show the file
    event.dataTransfer.dropEffect = isWanted() ? "copy" : "none";
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    if (isWanted()) take(event.dataTransfer.files[0]);
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    if (!isWanted() || target.matches("input, textarea")) return;
    const text = clipboardData.getData("text"); // a spreadsheet offers a picture of its cells too
    if (text.trim().includes("\n")) takePasted(text);
    else if (clipboardData.files.length) take(clipboardData.files[0]);
  });
}

/** The box for pasted cells. A paste of several lines replaces what is there; typing corrects it. */
function pasteBox() {
  const box = make("textarea", { rows: 4, hidden: true, spellcheck: false, wrap: "off", "aria-label": "Pasted cells" });
  box.placeholder = "Copy cells from a spreadsheet, and paste them here.";
  box.oninput = () => takePasted(box.value, (box.file ||= nameForPaste()));
  box.onpaste = (event) => {
    const text = event.clipboardData.getData("text");
    if (!text.trim().includes("\n")) return;
    event.preventDefault();
    [box.value, box.file] = [text, nameForPaste()];
    box.oninput();
  };
  return box;
}

export function sourceControl() {
  const onchange = () => picker.files[0] && take(picker.files[0]).finally(() => (picker.value = ""));
  const picker = make("input", { type: "file", hidden: true, onchange });
  const cells = pasteBox();
  const offer = make(
    "p",
    { className: "offer" },
    button("Choose a file", () => picker.click()),
    button("Paste cells", () => Object.assign(cells, { hidden: false }).focus()),
    make("span", {}, "or drop a file here"),
  );
  const [name, rows] = [make("p", { className: "source" }), make("div")];
  const element = make("div", { className: "drop" }, picker, offer, cells, name, rows);
  let shownFile, shownRows;

  /** Let the box hold the cells of the file in use, if they were pasted; and otherwise nothing. */
  async function follow(file) {
    if (file === cells.file) return;
    const own = isPasted(file) && held(file);
    Object.assign(cells, { file: own ? file : "", hidden: !own, value: own ? await own.text() : "" });
  }

  function show({ cells: [{ text }] }, { file, preview }) {
    if (shownFile !== (shownFile = file)) follow(file);
    name.replaceChildren(text && make("strong", {}, text));
    if (isPasted(file) && held(file)) {
      name.append(button("Save the cells", () => download(held(file), file), { className: "quiet" }));
    } else if (text && !file) {
      name.append(
        ", simulated data. ",
        make("a", { href: `samples/${encodeURIComponent(text)}`, download: text }, "Save it"),
      );
    }
    const top = preview?.header.length ? [preview.header, ...preview.rows] : null;
    if (shownRows === (shownRows = JSON.stringify(top))) return;
    rows.replaceChildren(top ? fittedTable({ rows: top, answer: [] }, "The first rows, as they were read", 1) : "");
  }
  return { element, show };
}
