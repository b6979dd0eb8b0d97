const BY_CODE: Record<string, string | undefined> = {
  ENOMEM: "memory",
  ERR_MEMORY_ALLOCATION_FAILED: "memory",
  ERR_WORKER_OUT_OF_MEMORY: "memory",
  Z_MEM_ERROR: "memory",
  ERR_WORKER_INIT_FAILED: "threads",
  ENOSPC: "disk space",
  EDQUOT: "disk space",
  EFBIG: "disk space",
  EMFILE: "file descriptors",
  ENFILE: "file descriptors",
};

/** V8's own errors have no code. These are its words for buffers, for WebAssembly's memory and for messages. */
const NO_MEMORY = /allocation failed|could not allocate memory|unable to grow instance memory|out of memory/i;

/** What the machine ran out of, if that is what an error means. It is no fault of the request's, nor of the code's. */
export function shortageOf(error: unknown): string | undefined {
  const { name, code = "", message } = error as NodeJS.ErrnoException;
  const isV8s = name === "RangeError" || name === "DataCloneError";
  const isBrotlis = String(code).includes("_ERROR_ALLOC_");
  return BY_CODE[code] ?? (isBrotlis || (isV8s && NO_MEMORY.test(message)) ? "memory" : undefined);
}
