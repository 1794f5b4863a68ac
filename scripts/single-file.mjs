// node scripts/single-file.mjs SITE FILE [ADDRESS]: writes the site in the folder SITE as one HTML file.

import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { singleFile } from "../www/on-demand/single-file.js";

const [site, file, home = ""] = process.argv.slice(2);
await writeFile(file, await singleFile(async (path) => new Blob([await readFile(join(site, path))]), home));
