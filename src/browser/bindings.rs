//! All that JavaScript can call.

use std::time::Duration;

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

fn clock() -> Duration {
    Duration::try_from_secs_f64(milliseconds() / 1000.0).unwrap_or_default()
}

/// A 903, and the tools that go with it.
#[wasm_bindgen]
#[derive(Default)]
pub struct Engine(super::Engine);

#[wasm_bindgen]
impl Engine {
    /// A machine that has just been switched on.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Engine {
        Engine::default()
    }

    /// The answer to a request. Both are JSON.
    pub fn answer(&mut self, request: &str, bytes: &[u8]) -> String {
        self.0.answer(request, bytes, clock)
    }

    /// The file that the last request to save one made.
    #[wasm_bindgen(js_name = takeFile)]
    pub fn take_file(&mut self) -> Vec<u8> {
        self.0.take_file()
    }
}
