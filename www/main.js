// Starts the page, and loads the site's other files for it. Each module is compiled once here,
// and handed to every worker that needs it.

/** If no front has been found by then, the rest of the site is downloaded for use offline all the same. */
const KEEP_AFTER_MS = 20_000;
const NOT_LOADED =
  "a part of Paretoscope could not be loaded. Check the connection; if the site has been updated, reload the page";

/** @param {string} id */
const stated = (id) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

/** Paths by plain name, from scripts/finish-site.mjs. @type {Record<string, string>} */
const paths = stated("assets");
/**
 * Set if this is the single file of www/on-demand/single-file.js, whose paths are `data:` addresses. `home` is the
 * site that it comes from, and `opens` the fragment of the link that it was saved for.
 * @type {{ home: string, opens?: string } | null}
 */
const copy = stated("copy");
/** The single file as it was before the page started. */
const ownText = copy && `<!doctype html>\n${document.documentElement.outerHTML}`;

/** @param {string} name */
const url = (name) => (copy ? paths[name] : new URL(paths[name] ?? name, document.baseURI).href);

/** @param {string} name */
async function download(name) {
  const response = await fetch(url(name));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const isPacked = url(name).startsWith("data:application/gzip");
  return isPacked ? new Response(response.body?.pipeThrough(new DecompressionStream("gzip"))) : response;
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
  if (!copy) navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage("keep"));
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

/** @param {string} name @param {string} script */
function startWorker(name, script) {
  const worker = new Worker(script);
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

/** Where the receiver of a link finds the page. A copy on a disk knows no such place, unless it has a home. */
function address() {
  return !copy || location.protocol.startsWith("http") ? location.href.split("#")[0] : copy.home;
}

/** The whole application as one file. @param {string} opens the fragment of a link, or empty */
async function singleFile(opens) {
  const isLocal = /^(localhost|127\.[\d.]+|\[::1\])$|\.localhost$/.test(location.hostname);
  const home = copy?.home ?? (isLocal ? "" : address());
  const read = async (/** @type {string} */ path) => (await download(path)).blob();
  const text = ownText ?? (await (await import(url("single-file.js"))).singleFile(read, home));
  const json = JSON.stringify({ home, opens }).replaceAll("<", "\\u003c");
  return new Blob([text.replace(/id="copy">[^<]*/, () => `id="copy">${json}`)], { type: "text/html" });
}

async function start() {
  if (copy?.opens && !location.hash) history.replaceState(null, "", `#${copy.opens}`);
  const [page, solver, bindings, workerScript] = await Promise.all([
    compile("page"),
    compile(copy ? "full" : "solver"),
    import(url("page.js")),
    // A worker from a `data:` address would have an origin of its own, and could not be sent a module.
    copy ? download("worker.js").then(async (it) => URL.createObjectURL(await it.blob())) : url("worker.js"),
  ]);
  for (const name of copy ? ["solver", "full"] : ["solver"]) modules.set(name, Promise.resolve(solver));
  await bindings.default({ module_or_path: page.module });
  // What src/ui/assets.rs calls.
  const site = {
    has: (/** @type {string} */ name) => Object.hasOwn(paths, name),
    keepOffline,
    importModule: (/** @type {string} */ name) => onDemand(import(url(name))),
    fetchBlob: (/** @type {string} */ name) => onDemand(download(name).then((response) => response.blob())),
    fetchText: (/** @type {string} */ name) => onDemand(download(name).then((response) => response.text())),
    startWorker: (/** @type {string} */ name) => startWorker(name, workerScript),
    isCopy: Boolean(copy),
    address,
    singleFile: (/** @type {string} */ opens) => onDemand(singleFile(opens)),
  };
  bindings.start(site);

  // Without a service worker (plain HTTP, private windows) the page still works, but not offline.
  if (!copy) navigator.serviceWorker?.register("sw.js").catch(() => {});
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
