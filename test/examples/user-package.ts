import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import ts from "typescript";

const OPTIONS = {
  strict: true,
  declaration: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2022,
  lib: ["lib.es2023.d.ts"],
  module: ts.ModuleKind.NodeNext,
  types: ["node"],
};

/** Compiles modules as a user's package would: against a copy of the build, reached only through its `exports`. */
export function compilePackage(folder, modules) {
  for (const name of ["dist", "package.json"])
    cpSync(new URL(`../../${name}`, import.meta.url), join(folder, "node_modules/totalparse", name), {
      recursive: true,
    });
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const pathOf = (name, extension) => join(folder, `${name}.${extension}`);
  const names = Object.keys(modules);
  for (const name of names) writeFileSync(pathOf(name, "ts"), modules[name]);

  // The declarations are then compiled in turn, as plain source so that they are checked.
  const parsed = new Map();
  const host = ts.createCompilerHost(OPTIONS);
  const { getSourceFile } = host;
  host.getSourceFile = (path, ...rest) => parsed.get(path) ?? parsed.set(path, getSourceFile(path, ...rest)).get(path);
  const errorsIn = (extension) => {
    const program = ts.createProgram(
      names.map((name) => pathOf(name, extension)),
      OPTIONS,
      host,
    );
    const write = (path, text) => writeFileSync(path.replace(/\.d\.ts$/, ".declared.ts"), text);
    return program.getRootFileNames().flatMap((path) => {
      const file = program.getSourceFile(path);
      const emitted = extension === "ts" ? program.emit(file, write).diagnostics : [];
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file), ...emitted];
    });
  };
  return {
    errors: [...errorsIn("ts"), ...errorsIn("declared.ts")].map((error) => ts.formatDiagnostic(error, host)),
    load: (name) => import(pathToFileURL(pathOf(name, "js")).href),
  };
}
