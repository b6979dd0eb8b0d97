import { type Diagnostic, printable } from "../core/index.ts";

/** An error or a warning as compilers print them: `file:line:column: message`, then the excerpt and the hint. */
export function report(file: string, diagnostic: Partial<Diagnostic> & { message: string }): string {
  const { line, column, message, excerpt, openedAt, hint } = diagnostic;
  const place = line === undefined ? file : `${file}:${line}:${column}`;
  const details = [
    ...(excerpt?.split("\n") ?? []),
    ...(openedAt ? [`opened at line ${openedAt.line}, column ${openedAt.column}`] : []),
    ...(hint ? `hint: ${hint}`.split("\n") : []),
  ];
  return [`${place}: ${message}`, ...details.map((detail) => `  ${detail}`)].map(printable).join("\n");
}

export const reportWarning = (file: string, warning: Parameters<typeof report>[1]): string =>
  report(file, { ...warning, message: `warning: ${warning.message}` });
