// Starts the page, and loads the site's other files for it. Each module is compiled once here,
// and handed to every worker that needs it.

/** If no front has been found by then, the rest of the site is downloaded for use offline all the same. */
const KEEP_AFTER_MS = 20_000;
const NOT_LOADED =
  "a part of Paretoscope could not be loaded. Check the connection; if the site has been updated, reload the page";

/** Paths by plain name, from scripts/finish-site.mjs. @type {Record<string, string>} */
const paths = JSON.parse(document.getElementById("assets")?.textContent ?? "");

/** @param {string} name */
const url = (name) => new URL(paths[name] ?? name, document.baseURI).href;

/** @param {string} name */
async function download(name) {
  const response = await fetch(url(name));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response;
}

/**
 * A WebAssembly module, with the address of the script that binds it.
 * @typedef {{ module: WebAssembly.Module, script: string }} Compiled
 */

/** @param {string} name @returns {Promise<Compiled>} */
async function compile(name) {
  const response = await download(`${name}_bg.wasm`);
  // Streaming is faster, but browsers allow it only when the host names the type.
  const module = await (response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer()));
  return { module, script: url(`${name}.js`) };
}

function keepOffline() {
  navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage("keep"));
}

/**
 * Fails with a cause that can be shown.
 * @template T
 * @param {Promise<T>} loading
 */
function onDemand(loading) {
  return loading.catch(() => Promise.reject(NOT_LOADED)).finally(keepOffline);
}

/** The workers' modules that are loaded or on their way. @type {Map<string, Promise<Compiled>>} */
const modules = new Map();

/** @param {string} name */
function startWorker(name) {
  const worker = new Worker(url("worker.js"), { type: "module" });
  const loading = modules.get(name) ?? onDemand(compile(name));
  modules.set(name, loading);
  loading.then(
    (compiled) => worker.postMessage({ ...compiled, notLoaded: NOT_LOADED }),
    () => {
      modules.delete(name);
      worker.postMessage({ notLoaded: NOT_LOADED });
    },
  );
  return worker;
}

async function start() {
  const [page, solver, bindings] = await Promise.all([
    compile("page"),
    compile("solver"),
    import(url("page.js")),
  ]);
  modules.set("solver", Promise.resolve(solver));
  await bindings.default({ module_or_path: page.module });
  // What src/ui/assets.rs calls.
  const site = {
    has: (/** @type {string} */ name) => Object.hasOwn(paths, name),
    keepOffline,
    importModule: (/** @type {string} */ name) => onDemand(import(url(name))),
    fetchText: (/** @type {string} */ name) => onDemand(download(name).then((response) => response.text())),
    startWorker,
  };
  bindings.start(site);

  // Without a service worker (plain HTTP, private windows) the page still works, but not offline.
  navigator.serviceWorker?.register("sw.js").catch(() => {});
  setTimeout(keepOffline, KEEP_AFTER_MS);
  document.addEventListener("visibilitychange", keepOffline);
}

// The splash shows its message for old browsers under this attribute, which www/browser-check.js may have set.
if (!document.documentElement.hasAttribute("data-unsupported")) {
  start().catch((error) => {
    document.documentElement.toggleAttribute("data-unsupported", error instanceof WebAssembly.CompileError);
    const text = `Paretoscope could not start (${error}). Check the connection, and reload the page.`;
    document.querySelector(".splash p")?.replaceChildren(text);
  });
}
