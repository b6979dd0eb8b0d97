import { verify } from "../core/index.ts";
import { EXIT, UsageError } from "./exit.ts";
import { loadGrammarFile, nameOf, print } from "./files.ts";

/** `totalparse check`. Checks every file, and gives the worst exit status. */
export async function check(files: string[]): Promise<number> {
  let worst: number = EXIT.accepted;
  for (const file of files) worst = Math.max(worst, await checkOne(file));
  return worst;
}

async function checkOne(file: string): Promise<number> {
  try {
    const entry = await loadGrammarFile(file);
    if (entry === undefined) return EXIT.rejected;
    print(`${nameOf(file)}: ${JSON.stringify(verify(entry.variants[0]))}\n`);
    return EXIT.accepted;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    console.error(error.message);
    return EXIT.wrongUse;
  }
}
