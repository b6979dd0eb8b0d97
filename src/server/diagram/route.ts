import type { FastifyInstance } from "fastify";
import { outline } from "../../core/index.ts";
import type { Registry } from "../../parsers/registry.ts";
import { type GrammarRoute, grammarNamed } from "../routes/grammars.ts";
import { DIAGRAM_STYLE, drawDiagram } from "./draw.ts";

/** Opened by itself, an SVG file is a page of this origin, and could run scripts. */
const HEADERS = {
  "content-type": "image/svg+xml; charset=utf-8",
  "content-security-policy": `default-src 'none'; style-src ${DIAGRAM_STYLE}; sandbox`,
  "x-content-type-options": "nosniff",
};

export function diagramRoute(app: FastifyInstance, registry: Registry): void {
  const drawn = new Map<string, string>();

  app.get<GrammarRoute>("/grammars/:grammar/diagram.svg", (request, reply) => {
    const { name, variants } = grammarNamed(registry, request.params.grammar);
    if (!drawn.has(name)) drawn.set(name, drawDiagram(outline(variants[0])));
    return reply.headers(HEADERS).send(drawn.get(name));
  });
}
