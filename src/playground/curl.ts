import type { Post } from "./api.ts";

/** Systems limit one argument to 128 KiB. The shell's own `printf` has no such limit. */
const MAX_ARGUMENT = 30_000;

/** Pasted into a terminal, these would act instead of being read. */
const CONTROL = /(?!\n)[\p{Cc}\p{Bidi_Control}]/gu;

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

const octal = (character: string): string =>
  Array.from(new TextEncoder().encode(character), (byte) => `\\0${byte.toString(8).padStart(3, "0")}`).join("");

const printf = (text: string): string => `printf %b ${quote(text.replaceAll("\\", "\\\\").replace(CONTROL, octal))}`;

const isPlain = (text: string): boolean => text.length <= MAX_ARGUMENT && text.search(CONTROL) < 0;

/** A POSIX shell command that sends the same bytes. The key is left to a variable. */
export function curlCommand({ path, type, body: sent, brief }: Post, base: string, keyed: boolean): string {
  const body = brief ?? sent;
  const curl = (data: string): string =>
    [
      `curl ${quote(new URL(path, base).href)}`,
      ...(keyed ? ['-H "Authorization: Bearer $API_KEY"'] : []),
      `-H ${quote(`Content-Type: ${type}`)}`,
      data,
    ].join(" \\\n  ");
  if (typeof body === "string") {
    return isPlain(body) ? curl(`--data-raw ${quote(body)}`) : `${printf(body)} |\n${curl("--data-binary @-")}`;
  }
  // Without the folder, a file named "-" would mean standard input.
  const file = `@./${body.name}`;
  return curl(`--data-binary ${isPlain(file) ? quote(file) : `"$(${printf(file)})"`}`);
}
