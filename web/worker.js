// Runs jobs in a web worker. The page sends the compiled module first, then jobs as bytes, and a number to
// withdraw the jobs from that one on. The worker sends outcomes as bytes, and null to show that it is alive.
"use strict";

/**
 * The exports of web/worker.
 * @typedef {object} Renderer
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {() => void} accept
 * @property {(first: number) => void} withdraw
 * @property {() => number} advance
 * @property {() => number} outbox
 * @property {() => number} outbox_length
 * @property {() => void} clear_outbox
 * @property {() => number} is_busy
 */

/** Milliseconds between looks at the messages, and between signs of life. */
const SLICE = 5;
const HEARTBEAT = 250;

/** @type {Renderer} */
let renderer;
let isScheduled = false;
let lastBeat = 0;
const channel = new MessageChannel();

function schedule() {
  if (!isScheduled && renderer.is_busy()) {
    isScheduled = true;
    channel.port2.postMessage(null);
  }
}

channel.port1.onmessage = () => {
  const start = performance.now();
  while (renderer.advance() && performance.now() - start < SLICE);
  // A message costs as much as a quick tile, so a slice's outcomes go together.
  const length = renderer.outbox_length() >>> 0;
  if (length > 0) {
    const outcomes = new Uint8Array(renderer.memory.buffer, renderer.outbox() >>> 0, length).slice();
    postMessage(outcomes, [outcomes.buffer]);
    renderer.clear_outbox();
  } else if (start - lastBeat > HEARTBEAT) {
    lastBeat = start;
    postMessage(null);
  }
  isScheduled = false;
  schedule();
};

onmessage = (/** @type {MessageEvent<WebAssembly.Module | Uint8Array | number>} */ { data }) => {
  if (typeof data === "number") {
    renderer.withdraw(data);
  } else if (data instanceof Uint8Array) {
    // Reserving may grow the memory, which replaces its buffer.
    const address = renderer.reserve(data.length) >>> 0;
    new Uint8Array(renderer.memory.buffer).set(data, address);
    renderer.accept();
    schedule();
  } else {
    renderer = /** @type {Renderer} */ (/** @type {unknown} */ (new WebAssembly.Instance(data).exports));
  }
};
