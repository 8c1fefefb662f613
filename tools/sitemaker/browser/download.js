// Fetching Python's large files all at once, and counting their bytes as they come.

import { SIZES } from "./built.js";

const TOTAL = Object.values(SIZES).reduce((sum, size) => sum + size);

/** A promise of each file's bytes, by its name. `report` is told what fraction of them all has come. */
export function download(report) {
  let received = 0;

  async function bytesOf(name, size) {
    const response = await fetch(new URL(name, import.meta.url));
    if (!response.ok) throw new Error(`the host answered ${response.status}`);
    const bytes = new Uint8Array(size);
    const reader = response.body.getReader();
    let length = 0;
    for (let block; (block = (await reader.read()).value); length += block.length) {
      if (length + block.length <= size) bytes.set(block, length);
      report(Math.min((received += block.length) / TOTAL, 1));
    }
    if (length !== size) throw new Error("it is not the file that this version of the page expects");
    return bytes;
  }

  const named = (name) => (error) => {
    throw new Error(`${name}: ${error.message}`, { cause: "download" });
  };
  const files = Object.entries(SIZES).map(([name, size]) => [name, bytesOf(name, size).catch(named(name))]);
  return Object.fromEntries(files);
}
