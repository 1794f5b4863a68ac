// The modules that scripts/python-assets.mjs supplies, and one of Pyodide's that comes without types.

declare module "lab:lock" {
  const json: string;
  export default json;
}

declare module "lab:package" {
  const textsByPath: Record<string, string>;
  export default textsByPath;
}

declare module "lab:solver" {
  export class Handle {
    call(
      request: string,
      data: Uint8Array,
      watch: (progress: string) => boolean,
    ): [string, Handle | undefined];
    free(): void;
  }
  export default function start(options: { module_or_path: ArrayBuffer }): Promise<unknown>;
}

declare module "pyodide/pyodide.asm.mjs" {
  const create: NonNullable<import("pyodide").PyodideConfig["createPyodideModule"]>;
  export default create;
}
