//! The WebAssembly module that is both the page and its workers.

fn main() {}
