// Tells the user of a browser that is too old, or of a site on a disk, before www/main.js can fail.
// It keeps to old syntax.

/** Compiles a module whose one function takes an `externref` and gives a SIMD vector. */
function hasWebAssembly() {
  const header = [0, 97, 115, 109, 1, 0, 0, 0, 1, 6, 1, 96, 1, 111, 1, 123, 3, 2, 1, 0];
  const bytes = new Uint8Array(header.concat([10, 8, 1, 6, 0, 65, 0, 253, 15, 11]));
  try {
    return WebAssembly.validate(bytes) && Boolean(new WebAssembly.Module(bytes));
  } catch (_error) {
    return false;
  }
}

/** A browser that has them reads the option `type` before it refuses the address. */
function hasModuleWorkers() {
  let isRead = false;
  function read() {
    isRead = true;
  }
  try {
    new Worker("//[", Object.defineProperty({}, "type", { get: read })).terminate();
  } catch (_error) {}
  return isRead;
}

/** The newest things that the layout needs: subgrid came to Chrome in 117, and `:has` to Firefox in 121. */
function hasLayout() {
  return (
    "CSS" in window && CSS.supports("grid-template-columns", "subgrid") && CSS.supports("selector(:has(a))")
  );
}

if (!(hasWebAssembly() && hasModuleWorkers() && hasLayout() && "HTMLDialogElement" in window)) {
  document.documentElement.setAttribute("data-unsupported", "");
}

// Browsers load no modules from a disk, so only the single file works there.
if (location.protocol === "file:" && !document.getElementById("copy")) {
  for (const status of document.querySelectorAll(".splash [role=status]")) {
    status.textContent =
      "This folder needs a web server, such as scripts/serve. To open Paretoscope from a disk, use the single file " +
      "paretoscope.html, which scripts/package writes.";
  }
}
