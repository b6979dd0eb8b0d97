// The library looks for WebAssembly as it loads, so this is imported before it. A flag would reach tsx too, which needs it.
if (process.argv[2] === "interpreted") Reflect.deleteProperty(globalThis, "WebAssembly");
