// Native parsers. They are large, so each is measured only if it is there.
import { execFileSync, spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { temporaryFolder } from "../soak/replica.ts";
import { totalparse } from "./contenders.ts";
import type { Input } from "./inputs.ts";
import { alone, alternate, figure, ratio, table } from "./measure.ts";

/** The milliseconds that a peer takes on a document. */
type Peer = (bytes: Buffer) => number;

/** It builds its own tree, where totalparse checks the document and passes it on. It needs g++ and libsimdjson-dev. */
function simdjson(): Peer | undefined {
  const [source, program] = [fileURLToPath(new URL("simdjson.cpp", import.meta.url)), `${temporaryFolder()}/simdjson`];
  if (spawnSync("g++", ["-O2", source, "-lsimdjson", "-o", program]).status !== 0) return undefined;
  return (input) => Number(execFileSync(program, { input }));
}

/** From CSV to JSON, with every column as text, on all the cores. */
function polars(folder: string): Peer | undefined {
  try {
    const { readCSV } = createRequire(resolve(folder, "index.js"))("nodejs-polars");
    return (bytes) => alternate([() => readCSV(bytes, { inferSchemaLength: 0 }).writeJSON({ format: "json" })])[0];
  } catch {
    return undefined;
  }
}

export function againstNative(inputs: Input[], folder: string): void {
  const peers = { json: ["simdjson", simdjson()], csv: ["Polars", polars(folder)] } as const;
  const row = table("Native parsers, ms", ["Input", "totalparse", "Its first run", "Peer", "The peer's", "Against it"]);
  for (const { name, grammar, bytes } of inputs.filter((input) => input.grammar in peers)) {
    const [peer, measure] = peers[grammar];
    const read = totalparse(grammar, grammar === "csv" ? { rows: "objects" } : {});
    const [[ms], theirs] = [alternate([() => read(bytes)]), measure?.(bytes)];
    const compared = theirs === undefined ? ["not installed", ""] : [figure(theirs), `**${ratio(theirs / ms)}**`];
    row(name, figure(ms), figure(alone(["first", grammar], { input: bytes })), peer, ...compared);
  }
}
