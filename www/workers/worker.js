// A worker. One message brings its compiled module, and every other is an order for that.
// It is a classic script, because Chromium starts no module worker for a page on a disk.

/** Orders that come while the module loads. @type {unknown[]} */
const waiting = [];

/** @param {{ module?: WebAssembly.Module, script: string, notLoaded: string }} message */
async function start({ module, script, notLoaded }) {
  const bindings = module && (await import(script).catch(() => {}));
  // A message that is a bare string is the cause of a failure, which the page shows.
  if (!bindings) return self.postMessage(notLoaded);
  // Outside the promise, so that a crash reaches the page as an error event.
  queueMicrotask(() => {
    bindings.initSync({ module });
    /** @type {(order: unknown) => void} */
    const obey = bindings.start();
    self.onmessage = ({ data: order }) => obey(order);
    for (const order of waiting.splice(0)) obey(order);
  });
}

self.onmessage = ({ data }) => (data.notLoaded ? start(data) : waiting.push(data));
