import { gzipSync } from "node:zlib";

const MiB = 2 ** 20;
/** Small, so that a run meets each of them often. The spool has room for an upload from every client. */
export const LIMITS = { MAX_BODY_BYTES: 2 * MiB, MAX_UPLOAD_BYTES: 8 * MiB, MAX_SPOOL_BYTES: 64 * MiB };
const { MAX_BODY_BYTES, MAX_UPLOAD_BYTES } = LIMITS;

/** A request, and the answer that only it can have: its number is in its text, and so in its value or its error. */
export interface Case {
  path: string;
  body: Uint8Array | string;
  headers?: Record<string, string>;
  expect: Answer | HangUp;
}

/** `rejects` are the lines of the records that are skipped. */
export type Answer = { value: unknown; rejects?: number[] } | { status: number; code: string; offset?: number };
export type HangUp = "hang up in the body" | "hang up after the body" | "hang up in the reply";

const table = (n: number, length: number): { columns: string[]; rows: string[][] } => ({
  columns: ["id", "name", "request"],
  rows: Array.from({ length }, (_, row) => [`${row}`, `Zoë ${(n + row) % 997}`, `${n}`]),
});

export function csv(n: number, length: number): Case & { body: string } {
  const value = table(n, length);
  return { path: "/parse/csv", body: [value.columns, ...value.rows].join("\r\n"), expect: { value } };
}

/** A table past `MAX_BODY_BYTES`, which goes to the spool. Its cells are long, so that checking the answer is quick. */
export function upload(n: number): Case & { body: string } {
  const note = `Zoë ${n} `.padEnd(500, ".");
  const rows = Array.from({ length: 4500 + (n % 1000) }, (_, row) => [`${row}`, note, `${n}`]);
  const value = { columns: ["id", "note", "request"], rows };
  return { path: "/parse/csv", body: [value.columns, ...rows].join("\r\n"), expect: { value } };
}

function withReject(n: number): Case {
  const { body, expect } = upload(n);
  const rejects = [body.split("\n").length + 1];
  return { path: "/parse/csv?errors=skip", body: `${body}\r\n1,2,3,4`, expect: { ...(expect as Answer), rejects } };
}

const gzipped = (request: Case): Case => ({ ...request, body: gzipSync(request.body, { level: 1 }), headers: GZIP });
const abandoned = (request: Case, expect: HangUp): Case => ({ ...request, expect });

function json(n: number, length: number): Case & { body: string } {
  const value = { request: n, items: Array.from({ length }, (_, item) => ({ item, tag: `é${n}` })) };
  return { path: "/parse/json", body: JSON.stringify(value), expect: { value } };
}

/** `good` and then `bad`, where the error is. */
const refused = (grammar: string, code: string, good: string, bad: string): Case => ({
  path: `/parse/${grammar}`,
  body: good + bad,
  expect: { status: 422, code, offset: Buffer.byteLength(good) },
});

const GZIP = { "content-encoding": "gzip" };
const OVERSIZED = Buffer.alloc(MAX_BODY_BYTES + 1, " ");
const BOMB = gzipSync(Buffer.alloc(2 * MAX_UPLOAD_BYTES, "1,2\n"));
const TOO_LARGE = { status: 413, code: "too_large" };

/** Each kind of request, with how many of every thousand it makes up. Large ones go to a worker. */
const MIX: [kind: string, perThousand: number, make: (n: number) => Case][] = [
  ["good", 243, (n) => json(n, n % 40)],
  ["good", 250, (n) => csv(n, 1 + (n % 60))],
  [
    "good",
    100,
    (n) => ({ path: "/parse/sexp", body: `(id ${n} "r${n}")`, expect: { value: [[{ symbol: "id" }, n, `r${n}`]] } }),
  ],
  ["good", 100, (n) => ({ path: "/parse/arithmetic", body: `(${n} + 0.5) * 2`, expect: { value: 2 * n + 1 } })],
  ["good", 30, (n) => gzipped(csv(n, 30))],
  ["good", 30, (n) => ({ ...csv(n, 30), body: Buffer.from(`\ufeff${csv(n, 30).body}`, "utf16le") })],
  ["good, large", 5, (n) => csv(n, 10_000 + (n % 20_000))],
  ["good, large", 5, (n) => json(n, 10_000 + (n % 20_000))],
  ["upload", 1, upload],
  ["upload", 1, (n) => (n % 2000 < 1000 ? gzipped(upload(n)) : withReject(n))],
  ["upload, bad", 1, (n) => refused("csv", "column_count", `${upload(n).body}\n`, "1,2,3,4\n5,6,7")],
  ["upload, oversized", 1, () => ({ path: "/parse/csv", body: BOMB, headers: GZIP, expect: TOO_LARGE })],
  ["upload, abandoned", 1, (n) => abandoned(upload(n), "hang up in the body")],
  ["upload, abandoned", 1, (n) => abandoned(upload(n), "hang up after the body")],
  ["upload, abandoned", 1, (n) => abandoned(upload(n), "hang up in the reply")],
  ["bad", 80, (n) => refused("json", "syntax", `[${json(n, n % 40).body} `, "}")],
  ["bad", 60, (n) => refused("csv", "column_count", `${csv(n, 3 + (n % 60)).body}\n`, "1,2,3,4\n5,6,7")],
  ["bad", 20, (n) => refused("arithmetic", "division_by_zero", `${n}`, "/0")],
  [
    "bad",
    20,
    (n) => ({
      path: "/parse/json",
      body: Buffer.from(`"${n}é"`, "latin1"),
      expect: { status: 422, code: "encoding", offset: `"${n}`.length },
    }),
  ],
  [
    "bad",
    5,
    (n) => ({ path: "/parse/json", body: "[".repeat(10_001 + (n % 100)), expect: { status: 422, code: "too_deep" } }),
  ],
  ["bad", 13, (n) => ({ path: `/parse/csv?rows=${n}`, body: "a", expect: { status: 400, code: "invalid_option" } })],
  ["bad, large", 2, (n) => refused("json", "syntax", `[${json(n, 20_000).body} `, "}")],
  ["oversized", 5, () => ({ path: "/parse/json", body: OVERSIZED, expect: TOO_LARGE })],
  ["oversized", 5, () => ({ path: "/parse/json", body: BOMB, headers: GZIP, expect: TOO_LARGE })],
  ["abandoned", 17, (n) => abandoned(csv(n, 2000), "hang up in the body")],
  ["abandoned", 3, (n) => abandoned(csv(n, 20_000), "hang up after the body")],
];

const SLOTS = MIX.flatMap((entry) => Array<typeof entry>(entry[1]).fill(entry));

/** The nth request of every run. Stepping by a prime spreads the kinds evenly. */
export function requestNumber(n: number): Case & { kind: string } {
  const [kind, , make] = SLOTS[(n * 617) % SLOTS.length];
  return { kind, ...make(n) };
}
