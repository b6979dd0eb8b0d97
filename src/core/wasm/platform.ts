// The part of WebAssembly that is used. Its types come only with the DOM's, and some runtimes leave it out.

export interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): unknown;
}

export type Module = { readonly isModule: true };
export type Exports = Record<string, (...operands: number[]) => number>;

interface Platform {
  Module: new (bytes: Uint8Array) => Module;
  Memory: new (pages: { initial: number; maximum: number }) => Memory;
  Instance: new (module: Module, imports: object) => { exports: Exports };
  CompileError: ErrorConstructor;
  RuntimeError: ErrorConstructor;
}

export const platform = (globalThis as { WebAssembly?: Platform }).WebAssembly;

/** Nothing, if WebAssembly or its SIMD is missing or forbidden, or the module is past one of its limits. */
export function compileModule(build: () => Uint8Array): Module | undefined {
  try {
    return platform && new platform.Module(build());
  } catch (error) {
    if (error instanceof RangeError || (platform && error instanceof platform.CompileError)) return undefined;
    throw error;
  }
}

export const isTrap = (error: unknown): boolean => platform !== undefined && error instanceof platform.RuntimeError;

/** A callback may throw a `RangeError` of its own. */
export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && /call stack/.test(error.message);
