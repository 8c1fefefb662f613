// The worker that runs the page's Python. client.js sends it one call at a time, and it sends back these messages:
//
// loading ...  ready | unstarted     once
// part ...  over                     for each call

import { python } from "./start.js";

const LOOK_EVERY = 40; // ms between looks at a ticket, each of which takes about one

/** Whether the page has not revoked this URL of a blob. Only a synchronous request can ask that while Python runs. */
function isValid(ticket) {
  const request = new XMLHttpRequest();
  try {
    request.open("GET", ticket, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

const CAN_READ_TICKETS = isValid(self.name);

/** A function that tells whether a call is still wanted, cheaply enough for Python to ask it often. */
function watch(ticket) {
  let isWanted = true;
  let due = performance.now() + LOOK_EVERY;
  return () => {
    if (CAN_READ_TICKETS && isWanted && performance.now() >= due) {
      isWanted = isValid(ticket);
      due = performance.now() + LOOK_EVERY;
    }
    return isWanted;
  };
}

/** The last line of a traceback says what it is. */
const detailOf = (error) => String(error?.message ?? error).trim().split("\n").at(-1);

/** Why Python did not start, as a key of `FAILURES` in client.js. */
function causeOf(error) {
  if (error instanceof WebAssembly.CompileError) return "old";
  return error?.cause === "download" ? "download" : "start";
}

async function run({ request, file, ticket }) {
  const { answer } = await python;
  let content;
  try {
    content = await file?.arrayBuffer();
  } catch (error) {
    return { failure: { cause: "file", detail: error.name } };
  }
  try {
    answer(request, content, (part) => postMessage({ part }), watch(ticket));
    return {};
  } catch (error) { // `respond` itself deals with every fault that Python survives
    return { failure: { cause: "crash", detail: detailOf(error) } };
  }
}

self.onmessage = async ({ data }) => postMessage({ over: await run(data) });

python.then(
  ({ milliseconds }) => postMessage({ ready: { milliseconds } }),
  (error) => postMessage({ unstarted: { cause: causeOf(error), detail: detailOf(error) } }),
);
