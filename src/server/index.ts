export { buildApp } from "./app.ts";
export type { Settings } from "./settings.ts";
