// The page's half of what wasm-bindgen makes of src/bin/web.rs.

export default function init(options: { module_or_path: WebAssembly.Module }): Promise<unknown>;
export function page(solver: WebAssembly.Module, workerUrl: string): void;
