import t from "tap";
import { readEnvironment, resolveSettings } from "../../src/server/settings.ts";

t.test("defaults", async (t) => {
  t.hasStrict(readEnvironment({}), {
    host: "127.0.0.1",
    port: 3000,
    settings: { maxBodyBytes: 32 * 2 ** 20, maxDepth: 10_000, drainMs: 0, playground: true, apiKeys: [] },
  });
});

t.test("variables are read as their types", async (t) => {
  const env = { PORT: "0", MAX_INFLIGHT_BYTES: "5", PLAYGROUND: "false", API_KEYS: "a, b\n", GRAMMAR_DIR: "g" };
  t.hasStrict(readEnvironment(env), {
    port: 0,
    settings: { maxInflightBytes: 5, playground: false, apiKeys: ["a", "b"], grammarDir: "g" },
  });
});

t.test("a bad variable is named, in one line", async (t) => {
  for (const [name, values] of Object.entries({
    MAX_DEPTH: ["lots", "", "0", "-1", "1.5", "1e3", "0x10", "1\n2"],
    PORT: ["65536"],
    HOST: [""],
    WORKERS: ["0"],
    PARSE_DEADLINE_MS: ["2147483648"],
    LOG_LEVEL: ["loud"],
    PLAYGROUND: ["no"],
    KEEP_ALIVE_MS: ["0"],
    MAX_UPLOAD_BYTES: ["", "1GB"],
    GRAMMAR_CODE: ["true"],
    CORS_ORIGINS: ["a.example", "https://a.example/", "https://A.example", "https://a.example:443", "https://*.a", ","],
    API_KEYS: ["", ",", "hidden,,key", "hidden key"],
  })) {
    const message = new RegExp(`^${name} must be (?!.*hidden).*$`);
    for (const value of values) t.throws(() => readEnvironment({ [name]: value }), { name: "SettingError", message });
  }
});

t.test("settings given in code are checked too", async (t) => {
  t.throws(() => resolveSettings({ maxBodyBites: 1 }), { message: /unknown setting "maxBodyBites"/ });
  t.throws(() => resolveSettings({ workers: Number.NaN }), { message: /^workers must be/ });
  t.throws(() => resolveSettings({ apiKeys: "key" }), { message: /^apiKeys must be/ });
  t.equal(resolveSettings({ maxDepth: undefined }).maxDepth, 10_000);
});
