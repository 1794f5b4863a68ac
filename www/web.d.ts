// The module that wasm-bindgen makes of src/bin/web.rs.

export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function initSync(options: { module: WebAssembly.Module }): unknown;
export function page(module: WebAssembly.Module, workerUrl: string): void;
export function worker(): void;
