// The service worker: keeps a whole release for offline use, and never mixes two releases.

/**
 * Filled in by scripts/finish-site.mjs: the assets that a first front needs, those loaded on demand, and the lab's.
 * @type {{ version: string, first: string[], later: string[], python: string[] }}
 */
const RELEASE = { version: "", first: [], later: [], python: [] };
/** How long a slow network may delay a page that is in the cache. */
const PATIENCE_MS = 3000;

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const home = scope.registration.scope;
// Several copies of the site may share an origin.
const prefix = `paretoscope ${home} `;
const cacheName = prefix + RELEASE.version;
const assets = [...RELEASE.first, ...RELEASE.later];

const olderCaches = async () =>
  (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);

/** Adds to the cache what it lacks. @param {string[]} paths */
async function keep(paths) {
  const cache = await caches.open(cacheName);
  await Promise.all(paths.map(async (path) => (await cache.match(path)) ?? cache.add(path)));
  return cache;
}

/** A file of the lab, which is kept as it passes. @param {string} path */
async function pythonFile(path) {
  const cache = await caches.open(cacheName);
  const kept = await cache.match(path, { ignoreVary: true });
  const response = kept ?? (await caches.match(path, { ignoreVary: true })) ?? (await fetch(path));
  if (!kept && response.ok) await cache.put(path, response.clone()).catch(() => {});
  return response;
}

/** Keeps those of the lab's files that have not passed yet. */
const keepPython = () => Promise.allSettled(RELEASE.python.map((path) => pythonFile(home + path)));

/** Whether the lab was opened in an earlier release. */
async function hadPython() {
  const kept = await Promise.all((await olderCaches()).map(async (name) => (await caches.open(name)).keys()));
  return kept.flat().some(({ url }) => url.startsWith(`${home}python/`));
}

async function install() {
  // By its own name, which every host serves, even one without an index for folders.
  const index = await (await fetch("index.html", { cache: "no-cache" })).text();
  const named = index.match(/assets\/[\w.-]+/g);
  if (!named?.every((asset) => assets.includes(asset))) throw new Error("the site is being replaced");
  // On a first visit the page says when to get the rest. An update must not replace a whole copy with a part.
  const cache = await keep((await olderCaches()).length > 0 ? assets : RELEASE.first);
  if (await hadPython()) await keepPython();
  await cache.put(home, new Response(index, { headers: { "Content-Type": "text/html; charset=utf-8" } }));
  await scope.skipWaiting();
}

async function activate() {
  const older = await olderCaches();
  // The last release stays, because a tab that is still open on it loads its worker for each run.
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await scope.clients.claim();
}

/** The host's page if it answers, so that a redeploy shows at once; else the kept one. @param {string} url */
async function currentPage(url) {
  const kept = await caches.match(home, { cacheName });
  const fresh = fetch(url, { cache: "no-cache", redirect: "manual" });
  if (!kept) return fresh;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  const usable = fresh.then((response) => (response.status < 400 ? response : kept)).catch(() => kept);
  return Promise.race([usable, late]);
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(activate()));
/** The download of the whole release, while it lasts. @type {Promise<unknown> | undefined} */
let keeping;
scope.addEventListener("message", (event) => {
  if (event.data === "python") return event.waitUntil(keepPython());
  keeping ??= Promise.allSettled([keep(assets)]).then(() => {
    keeping = undefined;
  });
  event.waitUntil(keeping);
});
scope.addEventListener("fetch", (event) => {
  const path = event.request.url.replace(/[?#].*/, "");
  if (path === home || path === `${home}index.html`) {
    event.respondWith(currentPage(event.request.url));
  } else if (path.startsWith(`${home}python/`)) {
    event.respondWith(pythonFile(path));
  } else if (path.startsWith(`${home}assets/`)) {
    event.respondWith(caches.match(path, { ignoreVary: true }).then((kept) => kept ?? fetch(event.request)));
  }
});
