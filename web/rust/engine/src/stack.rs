//! More stack than a worker has. Chromium gives one a third of a megabyte, which a few hundred calls can fill.
//!
//! A browser that can suspend WebAssembly runs such a call on a new stack. We never suspend, and only take the stack.

use scoped_tls_hkt::scoped_thread_local;
use wasm_bindgen::prelude::wasm_bindgen;

scoped_thread_local!(static mut WORK: for<'a> &'a mut (dyn FnMut() + 'a));

#[wasm_bindgen(js_namespace = bigstepPage)]
extern "C" {
    /// Calls [`do_work`]: on a new stack, if the browser has them.
    fn switch_stack();
}

pub fn on_new_stack(work: &mut dyn FnMut()) {
    let mut is_done = false;
    let mut work_and_say_so = || {
        work();
        is_done = true;
    };
    WORK.set(&mut work_and_say_so, switch_stack);
    // A trap ends only the stack that it is on. The others must not go on without it.
    assert!(is_done);
}

#[wasm_bindgen]
pub fn do_work() {
    WORK.with(|work| work());
}

/// What Rust keeps on a stack of its own comes first in memory, and grows down from about here.
/// Between requests that holds nothing.
#[wasm_bindgen]
pub fn end_of_stack() -> usize {
    let here = 0u8;
    (&raw const here).addr()
}
