// The service's replies, and how to ask for them. URLs are relative, so the service may sit under any path.

export interface Position {
  line: number;
  column: number;
}

/** An error or a warning. */
export interface Finding extends Partial<Position> {
  code: string;
  message: string;
  openedAt?: Position;
  excerpt?: string;
  hint?: string;
}

export interface Certificate {
  grade: { errors: string; consumes: string };
  strategy: string;
  conflicts: { rule: string; message: string; example: string }[];
}

export interface Schema {
  type?: string;
  const?: string;
  anyOf?: Schema[];
  examples?: string[];
  default?: unknown;
  description?: string;
}

export interface Grammar {
  name: string;
  description: string;
  example: string;
  options: { properties: Record<string, Schema> };
  certificate?: Certificate;
  ebnf?: string;
  diagram?: string;
}

/** Whatever `/parse`, `/check` or a problem may say, but for the value. */
export interface Fields extends Pick<Grammar, "certificate" | "ebnf" | "diagram"> {
  code?: string;
  detail?: string;
  errors?: Finding[];
  warnings?: Finding[];
  result?: { errors?: Finding[] };
  meta?: { bytes: number; parseMs: number; options: Record<string, unknown> };
}

export interface Reply extends Fields {
  /** Its JSON is never read as numbers and objects, which would lose digits and the order of keys. */
  value?: { whole: Blob; start: string };
}

export interface Post {
  path: string;
  type: string;
  body: string | File;
  /** The body for a terminal, if it differs. */
  brief?: string;
}

export class Unauthorized extends Error {}

/** Enough for all that comes before a value, and all that comes after it. */
const HEAD_BYTES = 8_000_000;
const TAIL_BYTES = 1_000_000;
/** More of a value than is ever shown. */
const START_BYTES = 400_000;

let key: string | undefined;

export const hasKey = (): boolean => key !== undefined;

export function useKey(given: string): void {
  key = given;
}

async function request(path: string, init: RequestInit, headers: Record<string, string> = {}): Promise<Response> {
  if (key) headers.authorization = `Bearer ${key}`;
  const response = await fetch(path, { ...init, headers }).catch(() => {
    const file = init.body instanceof File ? ", or the file has changed since it was opened" : "";
    throw new Error(`The service cannot be reached${file}.`);
  });
  if (response.status === 401) throw new Unauthorized("The service needs an API key.");
  if (response.ok || response.headers.get("content-type")?.includes("problem+json")) return response;
  throw new Error(`Something in front of the service answered with status ${response.status}.`);
}

export async function get(path: string): Promise<Response> {
  const response = await request(path, {});
  if (!response.ok) throw new Error((await response.json()).detail);
  return response;
}

export async function post({ path, type, body }: Post, signal: AbortSignal): Promise<Reply> {
  const response = await request(path, { method: "POST", body, signal }, { "content-type": type });
  return response.ok ? separateValue(await response.blob()) : response.json();
}

/** Reads only the two ends of a reply. Its keys can be searched for, since a quote within a string is escaped. */
async function separateValue(reply: Blob): Promise<Reply> {
  const head = await reply.slice(0, HEAD_BYTES).text();
  const at = head.indexOf('"value":');
  if (at < 0) return JSON.parse(head);
  const before = head.slice(0, at + '"value":'.length);
  const tail = await reply.slice(-TAIL_BYTES).text();
  const after = before.endsWith('"ok":true,"value":') ? "}}" : tail.slice(tail.lastIndexOf(',"warnings":['));
  const whole = reply.slice(new Blob([before]).size, -new Blob([after]).size, "application/json");
  return { ...JSON.parse(`${before}null${after}`), value: { whole, start: await whole.slice(0, START_BYTES).text() } };
}
