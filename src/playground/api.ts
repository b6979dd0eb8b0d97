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
  /** In a table: the record, counted from 1, and the name of the cell's column. */
  row?: number;
  field?: string;
}

/** A record that `errors=skip` left out. */
export interface Reject {
  line: number;
  text: string;
  errors: Finding[];
}

export interface Meta {
  bytes?: number;
  parseMs?: number;
  options: Record<string, unknown>;
  accepted?: number;
  rejected?: number;
}

export interface Certificate {
  grade: { errors: string; consumes: string };
  strategy: string;
  conflicts: { rule: string; message: string; example: string }[];
  code?: "trusted";
}

/** The JSON Schema of an option. */
export interface Schema {
  type?: string;
  const?: string;
  pattern?: string;
  anyOf?: Schema[];
  examples?: string[];
  default?: unknown;
  description?: string;
}

/** What the service says of a grammar, whether it serves it or has just checked it. */
export interface About {
  example?: string;
  options?: { properties: Record<string, Schema> };
  certificate?: Certificate;
  valueSchema?: unknown;
  ebnf?: string;
  diagram?: string;
}

export interface Grammar extends About {
  name: string;
  description: string;
  example: string;
}

export interface Post {
  path: string;
  type: string;
  body: string | File;
  /** The body for a terminal, if it differs. */
  brief?: string;
}

export class Unauthorized extends Error {}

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

/** Gives the JSON of a success or of a problem. */
export async function post({ path, type, body }: Post, signal: AbortSignal): Promise<Blob> {
  return (await request(path, { method: "POST", body, signal }, { "content-type": type })).blob();
}
