import { certificateOf } from "../server/certificate.ts";
import { reportWarning } from "../server/report.ts";
import { EXIT, UsageError } from "./exit.ts";
import { type GrammarFlags, loadGrammar } from "./grammars.ts";
import { nameOf } from "./input.ts";
import { print, tell } from "./output.ts";

/** `totalparse check`. Checks every file, and gives the worst exit status. */
export async function check(files: string[], flags: GrammarFlags): Promise<number> {
  let worst: number = EXIT.accepted;
  for (const file of files) worst = Math.max(worst, await checkOne(file, flags));
  return worst;
}

async function checkOne(file: string, flags: GrammarFlags): Promise<number> {
  try {
    const { entry } = (await loadGrammar(file, flags)) ?? {};
    if (entry === undefined) return EXIT.rejected;
    await tell((entry.warnings ?? []).map((warning) => reportWarning(nameOf(file), warning)));
    await print(`${nameOf(file)}: ${JSON.stringify(certificateOf(entry))}\n`);
    return EXIT.accepted;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    await tell([error.message]);
    return EXIT.wrongUse;
  }
}
