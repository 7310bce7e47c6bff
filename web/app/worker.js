// The engine, away from the page, which therefore never waits for it.
import { ask, end_of_stack, initSync } from "engine";

/** @type {WebAssembly.Memory} */
let memory;

/** @type {() => Promise<void> | void} */
let doWork;
/** The first trap, if it was on a stack of its own. @type {unknown} */
let innerTrap = null;

/** @param {unknown} error */
function noteTrap(error) {
  innerTrap ??= error;
}

// What `web/rust/engine` calls.
Object.assign(globalThis, {
  bigstepPage: {
    show: (/** @type {string} */ text) => postMessage({ text }),
    download: (/** @type {string} */ name, /** @type {string} */ text) => postMessage({ download: name, text }),
    now: () => performance.now(),
    switch_stack: () => doWork()?.catch(noteTrap),
  },
});

/** @param {WebAssembly.Module} module @param {import("./engine.js").Snapshot | null} snapshot */
function start(module, snapshot) {
  const engine = initSync({ module });
  memory = engine.memory;
  doWork = Reflect.get(WebAssembly, "promising")?.(engine.do_work) ?? engine.do_work;
  if (!snapshot) return;
  const missing = snapshot.start + snapshot.bytes.byteLength - memory.buffer.byteLength;
  memory.grow(missing / 65536);
  new Uint8Array(memory.buffer).set(new Uint8Array(snapshot.bytes), snapshot.start);
}

/** @param {object} request @param {boolean} wantsSnapshot */
function answer(request, wantsSnapshot) {
  const reply = JSON.parse(ask(JSON.stringify(request)));
  if (!wantsSnapshot || "waitsAfter" in reply) return postMessage({ reply });
  const start = end_of_stack();
  const bytes = memory.buffer.slice(start);
  postMessage({ reply, snapshot: { start, bytes } }, { transfer: [bytes] });
}

self.onmessage = async ({ data }) => {
  try {
    if (data.module) start(data.module, data.snapshot);
    else answer(data.request, data.wantsSnapshot);
  } catch (error) {
    // An inner trap is told in a promise, which has to settle first.
    await null;
    const trap = String(innerTrap ?? error);
    // Each browser has its own words for a full stack. Rust's own stack overflows into no memory.
    postMessage({ trap: /stack|recursion|out of bounds/i.test(trap) ? "stack" : trap });
  }
};
