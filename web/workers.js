// The page's workers, which all of the app's engines share. It adds to the functions of web/page.js.
"use strict";

(() => {
  const build = document.documentElement.dataset.build;

  /** @param {string} name */
  async function load(name) {
    const response = await fetch(name);
    if (!response.ok) throw new Error(`${name}: ${response.status}`);
    return response.arrayBuffer();
  }

  // Loaded once, so that a worker started hours later is still of this build.
  /** @type {{ url: string, module: WebAssembly.Module } | undefined} */
  let workerParts;
  const workersLoaded = Promise.all([
    load(`worker-${build}.js`),
    load(`worker-${build}.wasm`).then((bytes) => WebAssembly.compile(bytes)),
  ]).then(
    ([script, module]) => {
      workerParts = { url: URL.createObjectURL(new Blob([script], { type: "text/javascript" })), module };
    },
    () => {},
  );

  /** @typedef {{ worker: Worker, lines: Map<MessagePort, () => void> }} Member Each line has what to call on a failure. */
  /** @type {(Member | undefined)[]} */
  const pool = [];

  /** @param {number} place */
  function end(place) {
    const member = pool[place];
    if (!member) return;
    pool[place] = undefined;
    member.worker.terminate();
    // Later, since the app may be what called this.
    for (const port of member.lines.keys()) queueMicrotask(() => port.onmessage && member.lines.get(port)?.());
  }

  /** @param {number} place */
  function start(place) {
    if (!workerParts) throw new Error("the worker could not be loaded");
    const member = { worker: new Worker(workerParts.url), lines: new Map() };
    member.worker.onerror = (event) => {
      event.preventDefault();
      if (pool[place] === member) end(place);
    };
    member.worker.postMessage(workerParts.module);
    return member;
  }

  Object.assign(Reflect.get(window, "deepbrotPage"), {
    workersLoaded: () => workersLoaded,

    /**
     * Throws where workers cannot start.
     * @param {number} place
     * @param {(outcomes: Uint8Array | null) => void} onMessage
     * @param {() => void} onFailure
     */
    openLine(place, onMessage, onFailure) {
      const { worker, lines } = (pool[place] ??= start(place));
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (event) => onMessage(event.data);
      port1.onmessageerror = onFailure;
      worker.postMessage(port2, [port2]);
      lines.set(port1, onFailure);
      return port1;
    },

    /** @param {MessagePort} port */
    closeLine(port) {
      port.onmessage = port.onmessageerror = null;
      port.postMessage(null);
      pool.forEach((member) => member?.lines.delete(port));
    },

    /** @param {MessagePort} port */
    endWorker: (port) => end(pool.findIndex((member) => member?.lines.has(port))),
  });
})();
