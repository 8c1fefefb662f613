// The field that takes a file or pasted cells, and shows the first rows as they were read.

import { button, download, make, table } from "./dom.js";

const COLUMNS_SHOWN = 40;
const ROWS_SHOWN = 5;

export const pasted = (text) => new File([text], "pasted.txt");

export function source(field, take, held) {
  const onchange = () => {
    if (picker.files[0]) take(picker.files[0]).finally(() => (picker.value = ""));
  };
  const picker = make("input", { type: "file", name: field.name, hidden: true, onchange });
  const oninput = () => cells.value.trim() && take(pasted(cells.value));
  const cells = make("textarea", {
    rows: 4,
    hidden: true,
    spellcheck: false,
    wrap: "off",
    oninput,
    "aria-label": "Pasted cells",
  });
  cells.placeholder = "Copy cells with their headings from a spreadsheet, and paste them here.";
  const paste = () => Object.assign(cells, { hidden: false }).focus();
  const name = make("p", { className: "source" }),
    rows = make("div");
  const offer = make(
    "p",
    {},
    button("Choose a file", () => picker.click()),
    button("Paste cells", paste),
    make("span", {}, "or drop a file here"),
  );
  const element = make("div", { className: "drop" }, picker, offer, cells, name, rows);

  function show({ state: { file, sample, preview } }) {
    const own = file === pasted("").name;
    cells.hidden ||= Boolean(file) && !own;
    name.replaceChildren(file || sample ? make("strong", {}, file ?? sample) : "");
    if (preview?.sheet) name.append(`, sheet ${preview.sheet}`);
    if (own) name.append(button("Save the cells", () => download(held(), file), { className: "quiet" }));
    if (sample)
      name.append(", simulated data. ", make("a", { href: `/samples/${sample}`, download: sample }, "Save it"));
    const top = preview?.header.length ? [preview.header, ...preview.rows.slice(0, ROWS_SHOWN)] : null;
    rows.replaceChildren(
      top
        ? table(
            top.map((row) => row.slice(0, COLUMNS_SHOWN)),
            "The first rows, as they were read",
          )
        : "",
    );
  }
  return { element, show };
}
