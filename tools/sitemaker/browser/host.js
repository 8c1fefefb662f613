// Where the page finds its Python on the static site: in a worker of this browser. This takes the place of the host.js
// that `nctdist serve` has, and exports the same names.

import { compute, replied } from "../python/client.js";
import { scriptAt } from "./trusted.js";
import { HOME } from "./home.js";

const ROOT = new URL("../", import.meta.url);
const CAN_KEEP = "serviceWorker" in navigator; // which takes HTTPS, or this computer's own address
const PURPOSE = "to compute power, effect sizes and tolerance limits in your browser"; // for one who came by a link

export const PRIVACY =
  "It all runs in your browser. Your numbers and files never leave this computer, and the page asks nothing of any " +
  `other site.${CAN_KEEP ? " After one visit it also works offline." : ""}`;
export const MANUAL = "manual/";
export const UNREACHABLE = "The page could not reach the part of it that computes. Reload it.";

// An address stands after the #, which a browser never sends to the host.
export const address = () => (location.hash.startsWith("#/") ? location.hash.slice(1) : "/");
export const href = (address) => `#${address}`;

/** The parts of the reply to a request, after any reports of loading. Aborting the signal cancels the work. */
export async function* call(request, file, signal) {
  const isHome = request.address === "/";
  if (isHome) yield HOME; // made during the build, so that it shows while Python loads
  for await (const part of compute(request, file, signal)) {
    if (isHome) yield part.home ? {} : part; // the empty part only ends the report of loading
    else yield part.loading ? { loading: { ...part.loading, text: `${part.loading.text}, ${PURPOSE}` } } : part;
  }
}

// Keeping the site would slow the first answer, so it waits. If the browser refuses, only offline use is lost.
if (CAN_KEEP) {
  replied.then(() => navigator.serviceWorker.register(scriptAt(new URL("offline.js", ROOT)))).catch(() => {});
}
