#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { EXIT, UsageError } from "./cli/exit.ts";
import type { GrammarFlags } from "./cli/grammars.ts";
import type { ParseFlags } from "./cli/parse.ts";
import { obeySignals } from "./cli/signals.ts";
import { version } from "./server/version.ts";

const TRUST_CODE = ["--trust-code", "let a grammar file's JavaScript run, with all your rights"] as const;
const START = ["--start <rule>", "the rule of a grammar file to start with, in place of its first"] as const;

// Each command loads its own modules: the server's are slow to load, and some of them generate code.
const program = new Command("totalparse")
  .description("Parse untrusted text in linear time.")
  .version(version)
  .addHelpText("after", "\nExit status: 0 accepted, 1 rejected, 2 wrong use.")
  .configureOutput({ writeOut: async (text) => (await import("./cli/output.ts")).print(text) })
  .exitOverride();

program
  .command("serve")
  .description("run the HTTP service, with settings from the environment (HOST, PORT, GRAMMAR_DIR, …)")
  .action(async () => (await import("./cli/serve.ts")).serve());

program
  .command("parse")
  .description("print a document's value as JSON")
  .argument("<grammar>", "a built-in grammar's name, or a .peggy, .pegjs or .table.json file")
  .argument("[file]", 'the document; standard input if left out or "-"')
  .option("-o, --option <name=value>", "set one of the grammar's options (repeatable)", collect)
  .option("--ndjson", "print one line for each record")
  .option(...TRUST_CODE)
  .option(...START)
  .showHelpAfterError("Use: totalparse parse <grammar> [file] [-o name=value]…")
  .action(async (grammar: string, file: string | undefined, flags: ParseFlags) => {
    process.exitCode = await (await import("./cli/parse.ts")).parse(grammar, file ?? "-", flags);
  });

program
  .command("check")
  .description("print each grammar file's certificate, or its errors")
  .argument("<file...>", ".peggy, .pegjs or .table.json files")
  .option(...TRUST_CODE)
  .option(...START)
  .action(async (files: string[], flags: GrammarFlags) => {
    process.exitCode = await (await import("./cli/check.ts")).check(files, flags);
  });

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

obeySignals();
try {
  await program.parseAsync();
} catch (error) {
  // Left to Node, an unforeseen error would end with status 1, which says that the document is at fault.
  if (!(error instanceof CommanderError)) console.error(error instanceof UsageError ? error.message : error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.accepted : EXIT.wrongUse;
}
