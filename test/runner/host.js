// A process of run.js. It runs each file as a subtest, and sends the counts.
import tap from "tap";

for (const { file, module } of JSON.parse(process.env.TEST_FILES)) {
  // Each file has the whole time.
  tap.setTimeout(Number(process.env.TAP_TIMEOUT) * 1000);
  const began = performance.now();
  const test = tap.test(file, async (t) => {
    globalThis.testOfFile = t;
    await import(module);
  });
  await test;
  const { pass, fail } = test.subtest.assertTotals;
  await new Promise((sent) => process.send({ pass, fail, ms: performance.now() - began }, sent));
  // A failure may have left the process in any state, so the other files get a new one.
  if (pass === 0 || !tap.passing()) break;
}
