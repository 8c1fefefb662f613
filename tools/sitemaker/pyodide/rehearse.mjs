// Run rehearse.py in Pyodide:  node rehearse.mjs FOLDER, where runtime.py has laid out pyodide/, stdlib/ and packages/.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide", "pyodide.mjs")));
const pyodide = await loadPyodide({ env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/scratch", folder);
pyodide.mountNodeFS(pyodide.runPython("import site; site.getsitepackages()[0]"), join(folder, "packages"));
pyodide.runPython("import importlib; importlib.invalidate_caches()");
try {
  pyodide.runPython(readFileSync(new URL("rehearse.py", import.meta.url), "utf8"));
} catch (error) {
  console.error(error.message); // Node.js would print the whole of Pyodide's script, which is one line
  process.exitCode = 1;
}
