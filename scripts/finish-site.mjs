// Trunk's hook after each build, for what Trunk does not do: it names the workers' files and those loaded on
// demand after their content, writes the service worker, and fails a release that is too large.

import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, parse } from "node:path";
import { gzipSync } from "node:zlib";
import { pythonAssets } from "./python-assets.mjs";

/** In gzipped bytes. They catch growth by accident. */
const LIMITS = { "before the first front": 3_000_000, "in all": 6_000_000 };
const ON_DEMAND = "www/on-demand";
const LESSONS = "www/lessons";

const site = process.env.TRUNK_STAGING_DIR ?? "";
if (!site) throw new Error("Trunk runs this; use scripts/build");
const isRelease = process.env.TRUNK_PROFILE === "release";

/** The path of each asset by its plain name. @type {Record<string, string>} */
const paths = {};
/** The plain names of the assets that a first front does not need. */
const later = /** @type {Set<string>} */ (new Set(["full.js", "full_bg.wasm"]));

/** @param {string | Uint8Array} content */
const digest = (content) => createHash("sha256").update(content).digest("hex").slice(0, 16);

/** @param {string} plainName @param {string | Uint8Array} content */
function addAsset(plainName, content, folder = "assets") {
  const { name, ext } = parse(plainName);
  paths[plainName] = `${folder}/${name}-${digest(content)}${ext}`;
  writeFileSync(join(site, paths[plainName]), content);
}

/** The scripts that wasm-bindgen writes have long names and comments. */
async function minifyBindings() {
  const { transform } = await import("esbuild");
  for (const name of readdirSync(join(site, "assets"))) {
    if (!/^(page|solver|full)(-[0-9a-f]+)?\.js$/.test(name)) continue;
    const file = join(site, "assets", name);
    writeFileSync(file, (await transform(readFileSync(file), { format: "esm", minify: true })).code);
  }
}

function nameTrunksAssets() {
  for (const name of readdirSync(join(site, "assets")).sort()) {
    const [plainName, file] = [name.replace(/-[0-9a-f]{8,16}(?=[._])/, ""), join(site, "assets", name)];
    if (plainName === name) {
      addAsset(name, readFileSync(file));
      rmSync(file);
    } else {
      paths[plainName] = `assets/${name}`;
    }
  }
  const unlinked = readdirSync("www/styles").find((name) => !paths[name]);
  if (unlinked) throw new Error(`index.html has no link to www/styles/${unlinked}`);
}

/** A script with all that it imports, as one module. @param {string} path */
async function bundled(path) {
  const { build } = await import("esbuild");
  // The oldest browsers that index.html names.
  const target = ["chrome117", "firefox121", "safari16.4"];
  const built = await build({
    entryPoints: [path],
    bundle: true,
    format: "esm",
    minify: true,
    target,
    write: false,
  });
  return built.outputFiles[0].contents;
}

async function addOnDemandAssets() {
  for (const name of existsSync(ON_DEMAND) ? readdirSync(ON_DEMAND).sort() : []) {
    const path = join(ON_DEMAND, name);
    addAsset(name, name.endsWith(".js") ? await bundled(path) : readFileSync(path));
    later.add(name);
  }
  const manual = readdirSync("docs").filter((name) => name.endsWith(".md"));
  for (const path of ["README.md", ...manual.sort().map((name) => `docs/${name}`)]) {
    addAsset(path, readFileSync(path));
    later.add(path);
  }
}

/** Each `NUMBER-NAME.md` becomes `lessons/NAME.md`, and a line of the list that the Learn view opens with. */
function addLessons() {
  const lessons = readdirSync(LESSONS)
    .sort()
    .map((file) => {
      const [name, text] = [file.replace(/^\d+-|\.md$/g, ""), readFileSync(join(LESSONS, file), "utf8")];
      const [, title, summary] = text.match(/^# (.+)\n\n(.+)\n\n/m) ?? [];
      if (!title) throw new Error(`${LESSONS}/${file} must start with its title and a line of summary`);
      addAsset(`lessons/${name}.md`, text);
      later.add(`lessons/${name}.md`);
      return [name, title, summary, text.match(/^```(choose|number|pick|predict)/gm)?.length ?? 0].join("\t");
    });
  addAsset("lessons.tsv", lessons.join("\n"));
}

/** What only the lab loads has a folder of its own, and counts towards no limit. */
async function addPython() {
  mkdirSync(join(site, "python"), { recursive: true });
  const bindings = readFileSync(join(site, paths["full.js"]), "utf8");
  for (const [name, content] of await pythonAssets(bindings)) addAsset(`python/${name}`, content, "python");
}

/** Moves the script that `trunk serve` adds for live reload into a file, where the security policy allows it.
 * @param {string} html */
function withoutInlineScript(html) {
  return html.replace(/<script>([\s\S]*?)<\/script>/, (_, /** @type {string} */ script) => {
    const filled = script.replace("'{{__TRUNK_ADDRESS__}}'", "location.host");
    addAsset("reload.js", filled.replace("{{__TRUNK_WS_BASE__}}", "/"));
    return `<script src="./${paths["reload.js"]}"></script>`;
  });
}

function writeIndex() {
  const html = withoutInlineScript(readFileSync(join(site, "index.html"), "utf8"))
    .replace('src="www/icon.svg"', `src="./${paths["icon.svg"]}"`)
    .replace('id="assets">', `$&${JSON.stringify(paths)}`);
  writeFileSync(join(site, "index.html"), html);
  return html;
}

/** @param {{ version: string, first: string[], later: string[], python: string[] }} release */
function writeServiceWorker(release) {
  const source = readFileSync("www/workers/sw.js", "utf8");
  writeFileSync(
    join(site, "sw.js"),
    source.replace(/^(const RELEASE = ).*;$/m, `$1${JSON.stringify(release)};`),
  );
}

/** @param {keyof LIMITS} when @param {string[]} files */
function checkSize(when, files) {
  const sizes = files.map((path) => ({ path, size: gzipSync(readFileSync(join(site, path))).length }));
  const total = sizes.reduce((sum, { size }) => sum + size, 0);
  console.error(`${(total / 1e6).toFixed(3)} MB gzipped ${when}; the limit is ${LIMITS[when] / 1e6} MB`);
  if (total <= LIMITS[when]) return;
  for (const { path, size } of sizes.sort((a, b) => b.size - a.size)) console.error(`${size}\t${path}`);
  console.error(`error: the site is too large ${when}`);
  process.exitCode = 1;
}

if (isRelease) await minifyBindings();
nameTrunksAssets();
await addOnDemandAssets();
addLessons();
const names = Object.keys(paths);
await addPython();
const python = Object.values(paths).filter((path) => path.startsWith("python/"));
const version = digest(writeIndex());
/** @param {boolean} isLater */
const assets = (isLater) => names.flatMap((name) => (later.has(name) === isLater ? paths[name] : []));
writeServiceWorker({ version, first: assets(false), later: assets(true), python });
// GitHub Pages would otherwise pass the manual's Markdown through Jekyll.
writeFileSync(join(site, ".nojekyll"), "");
if (isRelease) {
  checkSize("before the first front", ["index.html", "sw.js", ...assets(false)]);
  checkSize("in all", ["index.html", "sw.js", ...assets(false), ...assets(true)]);
}
