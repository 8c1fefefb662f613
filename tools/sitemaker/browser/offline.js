// The service worker, which keeps the whole site in the browser. The build puts VERSION and FILES before this.
//
// A new version is fetched in the background, and takes over when no tab has the old one open. So a tab never runs on
// the files of two versions.

const ROOT = self.registration.scope;
const PREFIX = `nctdist ${ROOT} `; // other sites, and other copies of this one, may share the origin
const CACHE = PREFIX + VERSION;

async function keepAll() {
  const cache = await caches.open(CACHE);
  const keep = async (name) => {
    const response = await fetch(ROOT + name, { cache: "no-cache" }); // the browser's copy will do, if the host agrees
    if (!response.ok) throw new Error(`${name}: the host answered ${response.status}`);
    // Some hosts redirect index.html to its folder, and a browser shows no page from a response that says so.
    await cache.put(ROOT + name, response.redirected ? new Response(response.body, response) : response);
  };
  await Promise.all(FILES.map(keep));
}

async function takeOver() {
  const old = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(old.map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** Answer as a file server would, from what is kept. */
async function serve(request) {
  const { origin, pathname, search } = new URL(request.url);
  const kept = (path) => caches.match(origin + path, { cacheName: CACHE, ignoreVary: true });
  const file = await kept(pathname.replace(/\/$/, "/index.html"));
  if (file) return file;
  if (await kept(`${pathname}/index.html`)) return Response.redirect(`${origin}${pathname}/${search}`);
  return fetch(request);
}

self.oninstall = (event) => event.waitUntil(keepAll());
self.onactivate = (event) => event.waitUntil(takeOver());
self.onfetch = (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith(ROOT)) event.respondWith(serve(event.request));
};
