// Assembles the static site: `node scripts/bundle.mjs WASM_BINDGEN_OUTPUT SITE`.
// Every asset is named after its content, so a page can only ever load the files it was built with.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { gzipSync } from "node:zlib";

const [bound = "", site = ""] = process.argv.slice(2);
if (!site) throw new Error("usage: bundle.mjs WASM_BINDGEN_OUTPUT SITE");

/** The site's files by path. @type {Map<string, string | Buffer>} */
const files = new Map();
/** Hashed names by the plain names that the sources use. @type {Map<string, string>} */
const hashed = new Map();

/** @param {string | Buffer} content */
const digest = (content) => createHash("sha256").update(content).digest("hex").slice(0, 12);

/** Reads a source, with each quoted path of a known asset replaced. @param {string} path @param {string} folder */
function linked(path, folder) {
  return readFileSync(path, "utf8").replace(/"(?:\.\.?|www)\/(?:workers\/)?([\w.]+)"/g, (quoted, name) =>
    hashed.has(name) ? `"${folder}/${hashed.get(name)}"` : quoted,
  );
}

/** @param {string} plainName @param {string | Buffer} content */
function addAsset(plainName, content) {
  const { name, ext } = parse(plainName);
  hashed.set(plainName, `${name}-${digest(content)}${ext}`);
  files.set(`assets/${hashed.get(plainName)}`, content);
}

/** Every style sheet as one, the general ones first. */
function styles() {
  const names = new Set(["tokens.css", "base.css", "controls.css", ...readdirSync("www/styles").sort()]);
  return [...names].map((name) => readFileSync(join("www/styles", name), "utf8")).join("\n");
}

// An asset comes after those that it names.
addAsset("icon.svg", readFileSync("www/icon.svg"));
addAsset("styles.css", styles());
for (const name of ["page.wasm", "page.js", "solver.wasm", "solver.js"]) {
  addAsset(name, readFileSync(join(bound, name)));
}
addAsset("worker.js", linked("www/workers/worker.js", "."));
addAsset("main.js", linked("www/main.js", "."));
const index = linked("index.html", "./assets");

const release = JSON.stringify({ version: digest(index), assets: [...files.keys()] });
files.set(
  "sw.js",
  readFileSync("www/workers/sw.js", "utf8").replace(/^(const RELEASE = ).*;$/m, `$1${release};`),
);
files.set("index.html", index);

rmSync(site, { recursive: true, force: true });
mkdirSync(join(site, "assets"), { recursive: true });
for (const [path, content] of files) writeFileSync(join(site, path), content);

const gzipped = [...files.values()].reduce((total, content) => total + gzipSync(content).length, 0);
console.error(`Wrote ${site}/: ${files.size} files, ${(gzipped / 1e6).toFixed(2)} MB gzipped`);
