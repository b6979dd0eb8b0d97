import type { FastifyReply } from "fastify";

/**
 * Closes a reply's connection so that its caller can tell that the reply is not whole. HTTP/1.0 has no chunks: there
 * an orderly close is how a streamed reply ends, and only a reset says otherwise. Only an open TCP socket can be reset.
 */
export function breakOff({ raw, request }: FastifyReply): void {
  const { socket, httpVersion } = request.raw;
  if (httpVersion === "1.0" && socket.writable && socket.remoteFamily) socket.resetAndDestroy();
  else raw.destroy();
}
