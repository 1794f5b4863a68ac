// The files that only the lab loads, for scripts/finish-site.mjs.

import { readdirSync, readFileSync } from "node:fs";
import { build } from "esbuild";

const PYODIDE = "node_modules/pyodide";
const PACKAGE = "crates/python/paretoscope";
const EXERCISES = "www/python/exercises";

const read = (/** @type {string} */ path) => readFileSync(path, "utf8");

/** The package that pip installs, with the two modules that it has only in the page. */
function packageTexts() {
  const own = readdirSync(PACKAGE, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".py"),
  );
  const files = [
    ...own.sort().map((name) => [name.replaceAll("\\", "/"), `${PACKAGE}/${name}`]),
    ["_native.py", "www/python/native.py"],
    ["lab/_page.py", "www/python/host.py"],
  ];
  return Object.fromEntries(files.map(([name, path]) => [`/package/paretoscope/${name}`, read(path)]));
}

/** @param {string} bindings The script that binds the solver's module. */
async function worker(bindings) {
  const { version, license } = JSON.parse(read(`${PYODIDE}/package.json`));
  const { info } = JSON.parse(read(`${PYODIDE}/pyodide-lock.json`));
  /** @type {Record<string, import("esbuild").OnLoadResult>} */
  const modules = {
    // None of Pyodide's further packages can be loaded.
    "lab:lock": { contents: JSON.stringify({ info, packages: {} }), loader: "text" },
    "lab:package": { contents: JSON.stringify(packageTexts()), loader: "json" },
    "lab:solver": { contents: bindings },
  };
  const built = await build({
    entryPoints: ["www/python/sandbox/worker.js"],
    bundle: true,
    minify: true,
    keepNames: true,
    write: false,
    logLevel: "error",
    external: ["node:*", "ws"],
    define: { "import.meta.url": '"file:///"' },
    // A sandboxed frame can start only a classic worker. Pyodide refuses that unless it has no `importScripts`.
    format: "iife",
    banner: {
      js: `/* Includes Pyodide ${version}, under the ${license}: https://pyodide.org */ "use strict"; self.importScripts = undefined;`,
    },
    plugins: [
      {
        name: "lab",
        setup({ onResolve, onLoad }) {
          onResolve({ filter: /^lab:/ }, ({ path }) => ({ path, namespace: "lab" }));
          onLoad({ filter: /./, namespace: "lab" }, ({ path }) => modules[path]);
        },
      },
    ],
  });
  return built.outputFiles[0].contents;
}

/**
 * Each file's name and content.
 * @param {string} bindings
 * @returns {Promise<[string, string | Uint8Array][]>}
 */
export async function pythonAssets(bindings) {
  /** @type {(folder: string) => (name: string) => [string, Uint8Array]} */
  const from = (folder) => (name) => [name, readFileSync(`${folder}/${name}`)];
  return [
    ["worker.js", await worker(bindings)],
    from("www/python")("lab.js"),
    ...["pyodide.asm.wasm", "python_stdlib.zip"].map(from(PYODIDE)),
    ...readdirSync(EXERCISES)
      .filter((name) => name.endsWith(".py"))
      .sort()
      .map(from(EXERCISES)),
  ];
}
