import type { FastifyInstance } from "fastify";
import { show } from "../../core/index.ts";
import { optionsSchema, quote } from "../../parsers/document/options.ts";
import type { Registry } from "../../parsers/registry.ts";
import { certificateOf } from "../certificate.ts";
import { Problem } from "../problem.ts";

export interface GrammarRoute {
  Params: { grammar: string };
}

type Certified = NonNullable<ReturnType<Registry["get"]>>;

export function grammarNamed(registry: Registry, name: string): Certified {
  const entry = registry.get(name);
  if (entry) return entry;
  throw new Problem("unknown_grammar", `unknown grammar ${quote(name)}; there are ${[...registry.keys()].join(", ")}`);
}

const summary = (entry: Certified): object => ({
  name: entry.name,
  description: entry.description,
  certificate: certificateOf(entry),
});

const details = (entry: Certified): object => ({
  ...summary(entry),
  options: optionsSchema(entry),
  valueSchema: entry.valueSchema ?? {},
  example: entry.example,
  ebnf: show(entry.variants[0]),
});

export function grammarRoutes(app: FastifyInstance, registry: Registry): void {
  const shown = new Map<Certified, object>();

  app.get("/grammars", () => ({ grammars: [...registry.values()].map(summary) }));

  app.get<GrammarRoute>("/grammars/:grammar", (request) => {
    const entry = grammarNamed(registry, request.params.grammar);
    if (!shown.has(entry)) shown.set(entry, details(entry));
    return shown.get(entry);
  });
}
