// Compares the two Pythons that the lab could use. MicroPython is no dependency, so give the folder of its package:
//
//     npm install --prefix FOLDER @micropython/micropython-webassembly-pyscript
//     node benches/pythons.mjs FOLDER/node_modules/@micropython/micropython-webassembly-pyscript

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";

const MODULES =
  "bisect collections dataclasses enum fractions functools heapq itertools random statistics typing";
/** Ordinary Python, of the kind in which small interpreters are known to differ. */
const IDIOMS = [
  "import random; random.shuffle([1, 2])",
  "from collections import Counter",
  "import itertools; itertools.combinations([1, 2], 1)",
  "[*[1], 2]",
  "assert list({'b': 1, 'a': 2, 'z': 0, 'c': 3}) == ['b', 'a', 'z', 'c']",
  "assert sorted('bacbacbac', key=len) == list('bacbacbac')",
];
/** What an MCS algorithm does between its oracle calls. */
const WORK = `
soft = list(range(2000))
for turn in range(1, 300):
    true = {it for it in soft if it * turn % 7}
    false = [it for it in soft if it not in true]
    ordered = sorted(false, key=lambda it: it * 7919 % 2003)
`;

/** Seconds of CPU, on all threads. @template T @param {() => T} work @returns {Promise<[Awaited<T>, string]>} */
async function timed(work) {
  const before = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return [result, ((user + system) / 1e6).toFixed(2)];
}

/** @param {string} loader @param {string} folder @param {string[]} files The first has the loader. */
async function measure(loader, folder, files) {
  const bytes = files.reduce((sum, name) => sum + gzipSync(readFileSync(resolve(folder, name))).length, 0);
  const [python, start] = await timed((await import(pathToFileURL(resolve(folder, files[0])).href))[loader]);
  const share = (/** @type {string[]} */ programs) => {
    const works = (/** @type {string} */ code) => {
      try {
        python.runPython(code);
        return true;
      } catch {
        return false;
      }
    };
    return `${programs.filter(works).length} of ${programs.length}`;
  };
  const [, work] = await timed(() => python.runPython(WORK));
  const modules = share(MODULES.split(" ").map((name) => `import ${name}`));
  return { megabytes: (bytes / 1e6).toFixed(2), start, work, modules, idioms: share(IDIOMS) };
}

const pyodide = ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip"];
console.table({
  MicroPython: await measure("loadMicroPython", process.argv[2], ["micropython.mjs", "micropython.wasm"]),
  Pyodide: await measure("loadPyodide", "node_modules/pyodide", pyodide),
});
