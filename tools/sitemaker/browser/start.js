// Starting Pyodide in the worker, from this folder alone. Importing this begins it.

import { LOCK } from "./built.js";
import { download } from "./download.js";

const FOLDER = new URL("./", import.meta.url).href;
const DOWNLOADED = 0.8; // the share of the progress bar that the download takes
const STARTED = 0.9;

let shown = 0;
function report(text, fraction) {
  if (fraction < shown + 0.01) return;
  shown = fraction;
  postMessage({ loading: { text, fraction } });
}

const missing = (error) => Promise.reject(new Error(error.message, { cause: "download" }));

/** Have Pyodide take its files from `files`, and report a fault that it would only log and then wait on for ever. */
function supply(files, reject) {
  self.fetch = async (url) => new Response(await files[String(url).slice(FOLDER.length)]);
  WebAssembly.instantiateStreaming = async (_, imports) => {
    try {
      return await WebAssembly.instantiate(await files["pyodide.asm.wasm"], imports);
    } catch (error) {
      reject(error);
      return new Promise(() => {});
    }
  };
}

async function start(reject) {
  const files = download((fraction) => report("Loading Python", DOWNLOADED * fraction));
  const downloaded = Promise.all(Object.values(files)).then(() => {
    report("Starting Python", DOWNLOADED + 0.02);
    return performance.now();
  }, reject);
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([
    import("./pyodide.js"),
    import("./pyodide.asm.js"),
  ]).catch(missing);
  supply(files, reject);
  const pyodide = await loadPyodide({
    indexURL: FOLDER,
    packageBaseUrl: FOLDER,
    lockFileContents: LOCK,
    createPyodideModule,
  });
  const packages = await files["packages.tar.zst"];
  report("Starting nctdist", STARTED);
  const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
  pyodide.unpackArchive(packages, "zstdtar", { extractDir });
  const { answer } = pyodide.pyimport("bridge");
  for (const name in files) delete files[name];
  return { pyodide, answer, milliseconds: performance.now() - (await downloaded) };
}

/** Pyodide, `answer` of bridge.py, and how long the start took after the download. An error may name its `cause`. */
export const python = new Promise((resolve, reject) => start(reject).then(resolve, reject));
