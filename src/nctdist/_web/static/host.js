// Where Python is, and where the page keeps its address. This one is for `nctdist serve`; the static site has its own.

export const PRIVACY = "Your numbers and files stay on this computer.";
export const MANUAL = null;
export const UNREACHABLE =
  "The page cannot reach nctdist. Start nctdist serve again, and it will go on by itself; what you typed is kept.";

/** The present address, as "/path?query". */
export const address = () => location.pathname + location.search;

/** The URL of such an address. */
export const href = (address) => address;

/** The parts of the reply to a request, which `api.respond` describes. Aborting the signal cancels the work. */
export async function* call(request, file, signal) {
  const body = file ? new Blob([JSON.stringify(request), "\n", file]) : JSON.stringify(request);
  const headers = { "Content-Type": "application/x-nctdist" };
  const response = await fetch("/api", { method: "POST", headers, body, signal });
  if (!response.ok) return yield { failure: await response.text() };
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", read; !(read = await reader.read()).done;) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop();
    yield* lines.map((line) => JSON.parse(line));
  }
}
