// Makes the whole site into one HTML file that works from a disk. The page and scripts/package both use this.
//
// The file is index.html with a `data:` address in place of each asset's, and a `copy` element that tells
// www/main.js so. Whatever the browser does not load by itself is packed with gzip.

/** @type {Record<string, string>} */
const TYPES = { css: "text/css", js: "text/javascript", svg: "image/svg+xml" };
/** The module `full` does all that `solver` does. The lab needs a host, for the policy that confines its code. */
const LEFT_OUT = /^(solver\.js|solver_bg\.wasm|single-file\.js|reload\.js|python\/.*)$/;

/** @param {Uint8Array} bytes */
function base64(bytes) {
  // A multiple of three, so that only the last part is padded.
  const size = 3 * 8192;
  /** @type {string[]} */
  const parts = [];
  for (let at = 0; at < bytes.length; at += size) {
    parts.push(btoa(String.fromCharCode(...bytes.subarray(at, at + size))));
  }
  return parts.join("");
}

/** @param {string} path @param {Blob} content */
async function dataAddress(path, content) {
  const type = TYPES[path.split(".").at(-1) ?? ""];
  const stream = type ? content.stream() : content.stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return `data:${type ?? "application/gzip"};base64,${base64(bytes)}`;
}

/** @param {string} id @param {unknown} value */
const jsonElement = (id, value) =>
  `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;

/** The site's policy, with the file's own parts in place of the site's origin. @param {string} policy */
const ownPolicy = (policy) =>
  policy.replace("worker-src 'self'", "worker-src blob: data:").replaceAll("'self'", "data:");

/**
 * @param {(path: string) => Promise<Blob>} read gives a file of the site
 * @param {string} home the site's public address, for the links that the copy makes; or empty
 */
export async function singleFile(read, home) {
  const index = await (await read("index.html")).text();
  const [list, listed] = index.match(/<script[^>]*id="assets">(.*?)<\/script>/) ?? ["", ""];
  /** @type {Record<string, string>} */
  const paths = JSON.parse(listed);
  const html = index
    .replace(/<link rel="(module)?preload"[^>]*>|<script src="[^"]*\/reload-[^>]*><\/script>/g, "")
    .replace(/default-src[^"]*/, ownPolicy);
  /** The addresses of the assets that the HTML itself names. @type {Record<string, string>} */
  const linked = {};
  /** Those of the assets that www/main.js loads, by plain name. @type {Record<string, string>} */
  const loaded = {};
  const kept = Object.entries(paths).filter(([name]) => !LEFT_OUT.test(name));
  const addresses = await Promise.all(kept.map(async ([, path]) => dataAddress(path, await read(path))));
  kept.forEach(([name, path], place) => {
    if (html.includes(`"./${path}"`)) linked[path] = addresses[place];
    else loaded[name] = addresses[place];
  });
  return html
    .replace(/"\.\/(assets\/[^"]+)"/g, (_, path) => `"${linked[path]}"`)
    .replace(list, () => jsonElement("copy", { home }) + jsonElement("assets", loaded));
}
