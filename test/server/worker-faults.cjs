// Preloaded into a server's threads. When a worker starts a job, the file named by FAULT_FILE says what befalls it.
const { readFileSync } = require("node:fs");
const { parentPort } = require("node:worker_threads");

const fault = () => readFileSync(process.env.FAULT_FILE, "utf8");

if (parentPort) {
  const postMessage = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (message) => {
    postMessage(message);
    if (typeof message !== "number") return;
    if (fault() === "die") process.exit(1);
    if (fault() === "throw") throw new Error("a message that quotes\n    at the-document");
    if (fault() === "starve") new ArrayBuffer(2 ** 52);
    while (fault() === "stall") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  };
}
