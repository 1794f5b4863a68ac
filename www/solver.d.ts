// The workers' half of what wasm-bindgen makes of src/bin/web.rs.

export function initSync(options: { module: WebAssembly.Module }): unknown;
export function worker(): void;
