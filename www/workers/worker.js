// A worker. Its first message has the compiled solver, and every later one is an order for that.

self.onmessage = async ({ data: { module, script, notLoaded } }) => {
  /** Orders that come while the solver loads. @type {unknown[]} */
  const waiting = [];
  self.onmessage = ({ data: order }) => waiting.push(order);
  // A message that is a bare string is the cause of a failure, which the page shows.
  const bindings = await import(script).catch(() => self.postMessage(notLoaded));
  if (!bindings) return;
  // Outside the promise, so that a crash reaches the page as an error event.
  queueMicrotask(() => {
    bindings.initSync({ module });
    /** @type {(order: unknown) => void} */
    const obey = bindings.start();
    self.onmessage = ({ data: order }) => obey(order);
    for (const order of waiting) obey(order);
  });
};
