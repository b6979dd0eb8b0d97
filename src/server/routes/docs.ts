import swagger, { type StaticDocumentSpec } from "@fastify/swagger";
import swaggerUi from "@fastify/swagger-ui";
import type { FastifyInstance } from "fastify";
import { openApiDocument } from "../openapi/document.ts";
import type { Service } from "../service.ts";

export function docsRoutes(app: FastifyInstance, { registry, settings }: Service): void {
  const document = openApiDocument(registry, settings);
  app.get("/openapi.json", () => document);
  if (!settings.playground) return;
  app.register(swagger, { mode: "static", specification: { document } as StaticDocumentSpec });
  // The viewer's default validator is a third party's site.
  app.register(swaggerUi, { routePrefix: "/docs", validatorUrl: false, theme: { title: "totalparse API" } });
}
