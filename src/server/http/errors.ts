import type { FastifyInstance, FastifyRequest } from "fastify";
import { OptionError, quote } from "../../parsers/document/options.ts";
import { shortageOf } from "../capacity/shortage.ts";
import { Problem } from "../problem.ts";
import { sendProblem } from "../reply/send.ts";
import { exchangeOf } from "./exchange.ts";

/** Answers with problem details, whatever was thrown. */
export function handleError(error: unknown, request: FastifyRequest): void {
  sendProblem(exchangeOf(request), asProblem(error, request));
}

export function asProblem(error: unknown, request: FastifyRequest): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof OptionError) return new Problem("invalid_option", error.message);
  const { name, code, message, stack, statusCode = 500 } = error as NodeJS.ErrnoException & { statusCode?: number };
  const lacking = shortageOf(error);
  if (lacking) {
    request.log.warn({ reqId: request.id, error: { name, code } }, `out of ${lacking}`);
    return new Problem("overloaded", `the server is out of ${lacking}; try again shortly`);
  }
  if (code === "FST_ERR_BAD_URL") return new Problem("bad_request", "the URL's path has a malformed %-escape");
  if (statusCode === 403 || statusCode === 404) return notFound(request);
  if (statusCode < 500) return new Problem("bad_request", message);
  // The message is left out, since it may quote the document.
  const frames = stack?.slice(stack.indexOf(message) + message.length).match(/(?<=^ {4}at ).*/gm);
  request.log.error({ reqId: request.id, error: { name, code, frames } }, "internal error");
  return new Problem("internal", "the server failed; its log has the cause, under this request's id");
}

export function notFound({ server, method, url }: FastifyRequest): Problem {
  const [path] = url.split("?");
  const other = ["GET", "POST"].find((one) => one !== method && serves(server, one, path));
  const advice = other ? `use ${other}` : "/openapi.json lists the routes";
  return new Problem("not_found", `there is no route for ${method} ${quote(path)}; ${advice}`);
}

const serves = (server: FastifyInstance, method: string, url: string): boolean =>
  Boolean(server.findRoute({ method, url }));
