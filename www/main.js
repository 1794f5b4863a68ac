// Starts the page. The solver is compiled once here, and the page hands it to each of its workers.

import init, { page } from "./page.js";

/** @param {string} path */
async function compile(path) {
  const response = await fetch(new URL(path, import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming is faster, but browsers allow it only when the host names the type.
  return response.headers.get("Content-Type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

try {
  const [own, solver] = await Promise.all([compile("./page.wasm"), compile("./solver.wasm")]);
  await init({ module_or_path: own });
  page(solver, new URL("./workers/worker.js", import.meta.url).href);
} catch (error) {
  const advice = "Reload the page. It needs a current browser, with WebAssembly and SIMD.";
  document.querySelector(".splash p")?.replaceChildren(`Paretoscope could not start (${error}). ${advice}`);
}

// Without a service worker (plain HTTP, private windows) the page still works, but not offline.
navigator.serviceWorker?.register("sw.js").catch(() => {});
