// Finds the instances in a folder, with the fronts that lie beside them.

import { execFileSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/**
 * @typedef {object} Case
 * @property {string} name Its family is the part before the first dash.
 * @property {string} path
 * @property {Record<string, string>} settings
 * @property {string} [reference] `NAME.front`, the exact front, or `NAME.peer`, the best a peer found.
 */

const INSTANCE = /^(.*)\.(opb|mopb|pbmo|wcnf|mcnf|vmc|tsp)(\.xz)?$/;
/** For VMC, `.b5` before the ending marks a migration budget of 5%. */
const REFERENCE = /^(.*?)(?:\.b([\d.]+))?\.(front|peer)$/;

/** One case for each reference of an instance, or one without if it has none.
 * @param {string} folder @returns {Case[]} */
export function findCases(folder) {
  const files = readdirSync(folder).sort();
  return files.flatMap((file) => {
    const [name, path] = [file.match(INSTANCE)?.[1], join(folder, file)];
    if (name === undefined) return [];
    /** @type {Case[]} */
    const cases = [];
    for (const other of files) {
      const [, stem, budget] = other.match(REFERENCE) ?? [];
      if (stem !== name) continue;
      const reference = join(folder, other);
      if (budget)
        cases.push({ name: `${name}.b${budget}`, path, settings: { "migration-budget": budget }, reference });
      else cases.push({ name, path, settings: {}, reference });
    }
    return cases.length > 0 ? cases : [{ name, path, settings: {} }];
  });
}

/** Every solver gets the same plain file, since not all of them read xz.
 * @param {string} path @param {string} scratch @returns {string} */
export function unpack(path, scratch) {
  if (!path.endsWith(".xz")) return path;
  const plain = join(scratch, basename(path, ".xz"));
  writeFileSync(plain, execFileSync("xz", ["--decompress", "--stdout", path], { maxBuffer: 2 ** 30 }));
  return plain;
}
