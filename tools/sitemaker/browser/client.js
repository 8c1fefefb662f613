// The page's side of the worker that runs Python: starting it, giving it one call at a time, and cancelling.
//
// While Python works, the worker hears no message. So each call carries a ticket, the URL of an empty blob, which the
// page revokes to cancel and the worker looks at whenever Python offers to stop. Work that never offers is ended with
// its worker, once it has kept the page waiting for as long as a new worker takes to start.

import { scriptAt } from "../static/trusted.js";

const LEAST_PATIENCE = 1500; // ms
const WITH_SIMD = [ // a module of one function, which returns a vector
  0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
];
const REMEDY = "Use a current Chrome, Edge, Firefox or Safari, or install nctdist and run “nctdist serve”.";
const FAILURES = { // by the cause that the worker names
  disabled: () =>
    "This page computes with WebAssembly, which this browser lacks or has turned off, as a mode such as Lockdown or " +
    `“enhanced security” does. ${REMEDY}`,
  simd: () => `This page needs WebAssembly’s vector instructions (SIMD), which this browser lacks. ${REMEDY}`,
  old: () => `This browser is too old for the Python that this page runs. ${REMEDY}`,
  download: (detail) =>
    `The page could not load all of itself (${detail}). Check the connection, and then reload the page.`,
  start: (detail) => `Python could not start in this browser (${detail}). Close other tabs and reload the page.`,
  file: (detail) => `The file could not be read (${detail}). It may have been moved or changed: choose it again.`,
  crash: (detail) =>
    "Python stopped in the middle of this work, most likely because the browser ran out of memory. If a workbook " +
    `caused it, delete any cell far from the table, or save it as CSV. The browser’s word was “${detail}”.`,
};

const newTicket = () => URL.createObjectURL(new Blob());
const LASTING_TICKET = newTicket(); // on which a worker tries whether it can read tickets at all

let worker = null;
let loading = null; // the latest report of a worker that is not yet ready
let patience = LEAST_PATIENCE;
let running = null;
const waiting = [];

let announceReply;
/** Settles when Python has finished its first reply. */
export const replied = new Promise((resolve) => (announceReply = resolve));

/** One request, and the parts of its reply that have come but have not been taken. */
class Call {
  parts = [];
  isOver = false;
  wake = () => {};

  constructor(request, file) {
    this.message = { request: JSON.stringify(request), file, ticket: newTicket() };
  }

  give(part) {
    this.parts.push(part);
    this.wake();
  }

  end() {
    this.isOver = true;
    URL.revokeObjectURL(this.message.ticket);
    this.wake();
  }
}

/** Yield the parts of Python's reply, after any reports of its loading. An abort cancels the work, and throws. */
export async function* compute(request, file, signal) {
  signal?.throwIfAborted();
  const call = new Call(request, file);
  const abandon = () => cancel(call);
  signal?.addEventListener("abort", abandon);
  waiting.push(call);
  if (!worker) start();
  else if (loading) call.give({ loading });
  else runNext();
  try {
    while (call.parts.length || !call.isOver) {
      if (call.parts.length) yield call.parts.shift();
      else await new Promise((resolve) => (call.wake = resolve));
      signal?.throwIfAborted(); // a part that has come late is never shown
    }
  } finally {
    signal?.removeEventListener("abort", abandon);
    abandon();
  }
}

function cancel(call) {
  if (call.isOver) return;
  call.end();
  if (call !== running) waiting.splice(waiting.indexOf(call), 1);
  else setTimeout(() => call === running && start(), patience);
}

function runNext() {
  if (running || !waiting.length) return;
  running = waiting.shift();
  worker.postMessage(running.message);
}

/** Start a worker, in the place of any that there is. */
function start() {
  stop();
  if (!globalThis.WebAssembly) return fail(waiting.splice(0), { cause: "disabled" });
  if (!WebAssembly.validate(new Uint8Array(WITH_SIMD))) return fail(waiting.splice(0), { cause: "simd" });
  worker = new Worker(scriptAt(new URL("worker.js", import.meta.url)), { type: "module", name: LASTING_TICKET });
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = ({ message }) => { // which has none if a script could not be fetched
    hear({ unstarted: { cause: message ? "start" : "download", detail: message ?? "a script is missing" } });
  };
  hear({ loading: { text: "Loading Python", fraction: 0 } });
}

function stop() {
  if (worker) worker.onmessage = worker.onerror = null;
  worker?.terminate();
  worker = running = null;
}

function fail(calls, { cause, detail }) {
  for (const call of calls) {
    call.give({ failure: FAILURES[cause](detail) });
    call.end();
  }
}

/** Act on a message of worker.js. */
function hear(message) {
  if (message.loading) {
    loading = message.loading;
    for (const call of waiting) call.give({ loading });
  } else if (message.ready) {
    loading = null;
    patience = Math.max(LEAST_PATIENCE, message.ready.milliseconds);
    runNext();
  } else if (message.unstarted) {
    fail([running, ...waiting.splice(0)].filter(Boolean), message.unstarted);
    stop(); // the next call tries again
  } else if (message.part) {
    running.give(JSON.parse(message.part));
  } else {
    const { failure } = message.over;
    if (failure) fail([running], failure);
    running.end();
    running = null;
    announceReply();
    if (failure?.cause === "crash") start();
    else runNext();
  }
}

start();
