import type { Entry, Options } from "../parsers/document/entry.ts";
import { OptionError, quote, resolveOptions } from "../parsers/document/options.ts";
import type { Outcome } from "../parsers/document/read-document.ts";
import { hasRecords } from "../parsers/records/formats.ts";
import type { Reject } from "../parsers/records/ledger.ts";
import { lastLine, metaOf } from "../server/reply/envelope.ts";
import { report, reportWarning } from "../server/report.ts";
import { type Crew, checkInTurns, ReadingsDiffer, writeInTurns } from "../server/spool/passes.ts";
import { type Stored, sizeOf } from "../server/spool/stored.ts";
import { roundMs } from "../server/workers/jobs.ts";
import { EXIT, UsageError } from "./exit.ts";
import { findGrammar, type Grammar, type GrammarFlags } from "./grammars.ts";
import { guardAgainstChange, nameOf, openRecords, readWhole } from "./input.ts";
import { print, readerHasGone, tell } from "./output.ts";
import { Progress } from "./progress.ts";
import { crewsFor, parseWhole } from "./threads.ts";

export interface ParseFlags extends GrammarFlags {
  option?: string[];
  ndjson?: boolean;
}

interface Task {
  grammar: Grammar;
  file: string;
  options: Options;
  ndjson: boolean;
}

/** `totalparse parse`. Gives the exit status. */
export async function parse(name: string, file: string, flags: ParseFlags): Promise<number> {
  const grammar = await findGrammar(name, flags);
  // Status 1 would say that the document is at fault.
  if (grammar === undefined) return EXIT.wrongUse;
  const options = readOptions(grammar.entry, flags.option ?? []);
  const task = { grammar, file, options, ndjson: flags.ndjson ?? false };
  if (!hasRecords(grammar.entry, options)) return printAtOnce(task, await readWhole(file));

  const progress = new Progress();
  const reading = (bytes: number): void => void (process.stdin.isTTY || progress.show("reading", bytes));
  const document = await openRecords(file, reading).finally(() => progress.clear());
  // Two passes would run a grammar's own code twice for each record.
  if (grammar.entry.trusted && !("fd" in document)) return printAtOnce(task, document);
  return printInPasses(task, document, progress);
}

async function printAtOnce({ grammar, file, options, ndjson }: Task, bytes: Buffer): Promise<number> {
  const size = bytes.length;
  const { outcome, parseMs } = await parseWhole(grammar, bytes, options, ndjson);
  if (outcome.kind !== "accepted") return refuse(file, outcome);
  const { json, warnings } = outcome;
  await tell(warnings.map((warning) => reportWarning(nameOf(file), warning)));
  const rejects: Reject[] = outcome.rejects ? JSON.parse(new TextDecoder().decode(outcome.rejects)) : [];
  await tell(rejects.flatMap((reject) => reportReject(file, reject)));
  await print(json);
  if (ndjson) await print(lastLine({ warnings, meta: metaOf(outcome, size, parseMs) }));
  else if (json.at(-1) !== 0x0a) await print("\n");
  return EXIT.accepted;
}

/** Nothing is printed until the whole document has been checked, so a rejected one leaves standard output empty. */
async function printInPasses(task: Task, document: Stored, progress: Progress): Promise<number> {
  const { grammar, file, options, ndjson } = task;
  const size = sizeOf(document);
  const requireUnchanged = guardAgainstChange(file, document);
  const crews = await crewsFor(grammar, document, !ndjson);
  try {
    const take: Crew["take"] = (pass) => {
      progress.show("checking", pass.position, size);
      return crews.checking.take(pass);
    };
    const checked = await checkInTurns({ ...crews.checking, take }, options, {});
    const { verdict } = checked;
    progress.clear();
    if (verdict.kind !== "accepted") return await refuse(file, verdict);
    const { warnings } = verdict;
    await tell(warnings.map((warning) => reportWarning(nameOf(file), warning)));

    for await (const { output, rejects, pass } of writeInTurns(crews.writing, checked, ndjson ? "ndjson" : "value")) {
      if (rejects.length > 0) progress.clear();
      await tell(rejects.flatMap((reject) => reportReject(file, reject)));
      await Promise.all(output.map(print));
      if (readerHasGone) return EXIT.accepted;
      if (!process.stdout.isTTY) progress.show("writing", pass.position, size);
    }
    await print(ndjson ? lastLine({ warnings, meta: metaOf(verdict, size, roundMs(checked.ms)) }) : "\n");
    return EXIT.accepted;
  } catch (error) {
    if (!(error instanceof ReadingsDiffer)) throw error;
    const cause = grammar.entry.trusted ? "; the grammar's code must keep nothing from one record to the next" : "";
    throw new UsageError(`error: cannot read ${nameOf(file)}: ${error.message}${cause}`);
  } finally {
    progress.clear();
    await crews.close();
    requireUnchanged();
  }
}

const reportReject = (file: string, { errors }: Reject): string[] =>
  errors.map((error) => report(nameOf(file), { ...error, message: `skipped: ${error.message}` }));

async function refuse(file: string, outcome: Exclude<Outcome, { kind: "accepted" }>): Promise<number> {
  const errors = outcome.kind === "rejected" ? outcome.errors : [{ message: outcome.detail }];
  await tell(errors.map((error) => report(nameOf(file), error)));
  return EXIT.rejected;
}

function readOptions(entry: Entry, assignments: string[]): Options {
  const given: Record<string, unknown> = Object.create(null);
  for (const assignment of assignments) {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(assignment) ?? [];
    if (name === undefined) throw new UsageError(`error: -o takes name=value, not ${quote(assignment)}`);
    given[name] = name in given ? [given[name], value] : value;
  }
  try {
    return resolveOptions(entry, given);
  } catch (error) {
    throw error instanceof OptionError ? new UsageError(`error: ${error.message}`) : error;
  }
}
