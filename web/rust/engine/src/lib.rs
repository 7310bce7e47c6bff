//! Joins `bigstep::browser` to JavaScript. Only text and numbers cross, so all of the state is in the module's memory.

mod stack;

use std::cell::RefCell;

use bigstep::browser::{self, Browser, Page};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(js_namespace = bigstepPage)]
extern "C" {
    fn show(text: &str);
    fn download(name: &str, text: &str);
    fn now() -> f64;
}

struct Worker;

impl Page for Worker {
    fn show(&self, text: &str) {
        show(text);
    }

    fn download(&self, name: &str, text: &str) {
        download(name, text);
    }

    fn now(&self) -> f64 {
        now()
    }
}

thread_local! {
    static BROWSER: RefCell<Browser> = RefCell::new(Browser::new(Box::new(Worker), stack::on_new_stack));
}

#[wasm_bindgen]
pub fn ask(request: &str) -> String {
    let mut answer = String::new();
    stack::on_new_stack(&mut || answer = BROWSER.with_borrow_mut(|browser| browser.ask(request)));
    answer
}

#[wasm_bindgen]
pub fn about_text(request: &str) -> String {
    browser::about_text(request)
}

/// The text after a `+`, or the reason that there is none after a `-`.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> String {
    browser::decode(bytes).map_or_else(|reason| format!("-{reason}"), |text| format!("+{text}"))
}
