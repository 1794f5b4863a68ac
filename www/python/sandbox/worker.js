// The worker in the lab's sandbox: Pyodide, the Python package and the solver. It can load nothing, so
// scripts/python-assets.mjs bundles it with all its scripts, and its first message brings the other files.

import lock from "lab:lock";
import sources from "lab:package";
import * as solver from "lab:solver";
import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";

/** The page hears of this much output, so that a loop that prints cannot swamp it. */
const MOST_WRITES = 2000;
const MOST_CHARACTERS = 200_000;

/** The bridge's objects by number. The first is the root. @type {Map<number, solver.Handle>} */
const handles = new Map();
let handlesMade = 0;

/**
 * What www/python/native.py calls. It gives the number of the object that was made, if any, and the reply.
 * @param {number} number @param {string} request @param {any} data @param {(progress: string) => boolean} watch
 */
function call(number, request, data, watch) {
  const handle = /** @type {solver.Handle} */ (handles.get(number));
  const [reply, made] = handle.call(request, data?.toJs() ?? new Uint8Array(), watch);
  if (!made) return ` ${reply}`;
  handles.set(++handlesMade, made);
  return `${handlesMade} ${reply}`;
}

/** @param {number} number */
function free(number) {
  handles.get(number)?.free();
  handles.delete(number);
}

/** @param {Blob[]} files @param {MessagePort} port */
async function start([wasm, library, module], port) {
  // Pyodide fetches these two files, and has no other way to be given them.
  self.fetch = async (address) =>
    new Response(String(address).endsWith(".zip") ? library : wasm, {
      headers: { "Content-Type": "application/wasm" },
    });
  const [pyodide] = await Promise.all([
    loadPyodide({
      indexURL: "file:///",
      lockFileContents: lock,
      createPyodideModule,
      env: { PYTHONHASHSEED: "0" },
    }),
    module.arrayBuffer().then((bytes) => solver.default({ module_or_path: bytes })),
  ]);
  Reflect.deleteProperty(self, "fetch");
  handles.set(0, new solver.Handle());

  let [writes, characters, decoder] = [0, 0, new TextDecoder()];
  const write = (/** @type {Uint8Array} */ bytes) => {
    if (writes < MOST_WRITES && characters < MOST_CHARACTERS) {
      const output = decoder.decode(bytes, { stream: true });
      [writes, characters] = [writes + 1, characters + output.length];
      port.postMessage({ output });
      if (writes === MOST_WRITES || characters >= MOST_CHARACTERS)
        port.postMessage({ output: "\n[The rest of the output is left out.]\n" });
    }
    return bytes.length;
  };
  // As a terminal, so that each line is sent at once.
  pyodide.setStdout({ write, isatty: true });
  pyodide.setStderr({ write, isatty: true });
  pyodide.setStdin({ stdin: () => null });
  const progress = (/** @type {number} */ calls, /** @type {string=} */ solution) =>
    port.postMessage({ calls, solution });
  pyodide.registerJsModule("_page", { call, free, progress });
  for (const [path, text] of Object.entries(sources)) {
    pyodide.FS.mkdirTree(path.replace(/\/[^/]*$/, ""));
    pyodide.FS.writeFile(path, text);
  }
  pyodide.runPython("import sys; sys.path.append('/package')");
  const { run } = pyodide.pyimport("paretoscope.lab._page");

  port.onmessage = async ({ data: { code, instance, migrationBudget, callLimit } }) => {
    [writes, characters, decoder] = [0, 0, new TextDecoder()];
    try {
      port.postMessage({
        verdict: JSON.parse(run(code, await instance?.text(), migrationBudget, callLimit)),
      });
    } catch (error) {
      const text = `Python has crashed, perhaps for lack of memory (${String(error).slice(0, 200)}).`;
      port.postMessage({ verdict: { kind: "error", text }, isLost: true });
    }
  };
}

self.onmessage = ({ data, ports: [port] }) =>
  start(data, port).then(
    () => port.postMessage(""),
    (error) => port.postMessage(String(error)),
  );
