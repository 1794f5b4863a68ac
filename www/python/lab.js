// The page's end of the lab: starts Python in a sandbox, and passes on what a program reports. src/ui/lab drives it.
//
// Python runs in a worker of a sandboxed frame. That has an origin of its own, and so none of the page's storage, and
// a security policy that allows no request. Its files are handed to it. Its one way out is a port, and nothing that
// comes from there is trusted.

/** All that the frame runs. The page's policy in index.html, which the frame inherits, has the hash of this text. */
const FRAME_SCRIPT =
  "onmessage=({data,ports})=>{const w=new Worker(URL.createObjectURL(data.script));" +
  "w.onerror=e=>parent.postMessage(String(e.message),'*');w.postMessage(data.files,ports)}";
const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:";
const FILES = ["python/worker.js", "python/pyodide.asm.wasm", "python/python_stdlib.zip", "full_bg.wasm"];
const REPORT_MS = 60;
/** A program that reports more than this between two reports is not heard any longer. */
const MOST_WAITING = 100_000;

/**
 * @typedef {{ fetchBlob: (name: string) => Promise<Blob> }} Site
 * @typedef {{ frame: HTMLIFrameElement, port: MessagePort, owner?: string }} Sandbox
 * @typedef {{ kind: string, text: string, line: number, instance: string }} Verdict
 * @typedef {{ age: number, calls: number, solution: string }} Offer
 * @typedef {{ output: string, calls: number, offers: Offer[], verdict?: Verdict }} Report
 */

/** @type {Promise<Blob[]> | undefined} */
let downloads;
/** A sandbox in which nothing is running. @type {Promise<Sandbox> | undefined} */
let idle;

/** @param {Site} site @returns {Promise<Sandbox>} */
async function startSandbox(site) {
  downloads ??= Promise.all(FILES.map(site.fetchBlob));
  const [script, ...files] = await downloads.catch((cause) => {
    downloads = undefined;
    throw cause;
  });
  navigator.serviceWorker?.ready.then(({ active }) => active?.postMessage("python"));
  const [frame, { port1: port, port2 }] = [document.createElement("iframe"), new MessageChannel()];
  const message = { script: new Blob([script], { type: "text/javascript" }), files };
  frame.hidden = true;
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = `<meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${FRAME_SCRIPT}</script>`;
  frame.onload = () => frame.contentWindow?.postMessage(message, "*", [port2]);
  document.body.append(frame);
  const listening = new AbortController();
  const fault = await new Promise((resolve) => {
    port.onmessage = ({ data }) => resolve(data);
    const fromFrame = (/** @type {MessageEvent} */ { source, data }) =>
      source === frame.contentWindow && resolve(data);
    addEventListener("message", fromFrame, { signal: listening.signal });
  });
  listening.abort();
  if (!fault) return { frame, port };
  frame.remove();
  throw `Python could not start in this browser (${fault})`;
}

/** @param {Sandbox} sandbox */
function end({ frame, port }) {
  port.onmessage = null;
  port.close();
  frame.remove();
}

/** Starts Python ahead of a run. It fails with a cause that can be shown. @param {Site} site */
export function prepare(site) {
  const starting = idle ?? startSandbox(site);
  starting.catch(() => {
    if (idle === starting) idle = undefined;
  });
  idle = starting;
  return starting;
}

/**
 * A sandbox that no other program has used, since a program can leave anything behind.
 * @param {Site} site @param {string} owner @returns {Promise<Sandbox>}
 */
async function take(site, owner) {
  const starting = prepare(site);
  idle = undefined;
  const sandbox = await starting;
  if ((sandbox.owner ?? owner) === owner) return { ...sandbox, owner };
  end(sandbox);
  return take(site, owner);
}

const count = (/** @type {unknown} */ value) => Math.max(0, Number(value) | 0);
const text = (/** @type {unknown} */ value) => String(value ?? "").slice(0, 20_000);

/**
 * Runs a program on an instance, or without one checks it. The first report says that it has begun, and the last has
 * the verdict. Gives the function that stops it.
 * @param {Site} site
 * @param {{ id: string, code: string, instance?: Blob, migrationBudget: number, callLimit?: number }} task
 * @param {(report: Report) => void} onReport
 */
export function run(site, task, onReport) {
  /** @type {Report} */
  let report = { output: "", calls: 0, offers: [] };
  let [isOver, timer, abandon] = [false, 0, () => {}];
  const send = () => {
    const [sent, now] = [report, performance.now()];
    clearTimeout(timer);
    [timer, report] = [0, { output: "", calls: report.calls, offers: [] }];
    onReport({ ...sent, offers: sent.offers.map((offer) => ({ ...offer, age: (now - offer.age) / 1000 })) });
  };
  /** @param {Partial<Verdict>} verdict */
  const finish = ({ kind, text: words, line, instance }) => {
    if (isOver) return;
    isOver = true;
    report.verdict = { kind: text(kind), text: text(words), line: count(line), instance: text(instance) };
    send();
  };
  /** @param {Sandbox} sandbox */
  const release = (sandbox) => {
    [sandbox.port.onmessage, abandon] = [null, () => {}];
    idle?.then(end, () => {});
    idle = Promise.resolve(sandbox);
  };
  /** @param {Sandbox} sandbox */
  const begin = (sandbox) => {
    if (isOver) return release(sandbox);
    abandon = () => end(sandbox);
    sandbox.port.onmessage = ({ data }) => {
      const { output, calls, solution, verdict, isLost } = Object(data);
      report.output += text(output);
      report.calls = Math.max(report.calls, count(calls));
      if (typeof solution === "string")
        report.offers.push({ age: performance.now(), calls: report.calls, solution });
      if (verdict || report.offers.length + report.output.length / 10 > MOST_WAITING) {
        (verdict && !isLost ? release : end)(sandbox);
        finish(Object(verdict ?? { kind: "error", text: "It reports more than the page can take." }));
      } else {
        timer ||= window.setTimeout(send, REPORT_MS);
      }
    };
    sandbox.port.postMessage(task);
    send();
  };
  take(site, task.id).then(begin, (cause) => finish({ kind: "error", text: `${cause}.` }));
  return () => {
    abandon();
    finish({ kind: "stopped" });
  };
}
