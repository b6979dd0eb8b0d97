import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { freePort, HOST, type Server, startServer } from "./replica.ts";

export interface Proxy extends Server {
  /** How many requests went to a second replica. */
  retried(): number;
}

const configuration = (port: number, replicas: number[]): string => `
daemon off;
master_process off;
pid nginx.pid;
error_log error.log;
events {}
http {
  log_format upstreams $upstream_status;
  access_log upstreams.log upstreams;
  ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`).join(" ")}
  client_max_body_size 0;
  upstream replicas {
    ${replicas.map((replica) => `server ${HOST}:${replica} max_fails=0;`).join(" ")}
    keepalive 32;
  }
  server {
    listen ${HOST}:${port};
    proxy_http_version 1.1;
    proxy_set_header Connection "";
    # A parse changes nothing, so a POST is safe to send again. A 500 is never retried: the run must see it.
    proxy_next_upstream error http_503 non_idempotent;
    location / { proxy_pass http://replicas; }
    # Unbuffered, so that an abandoned upload reaches a replica.
    location /streamed/ { proxy_request_buffering off; proxy_pass http://replicas/; }
  }
}`;

/** Starts nginx in front of the replicas, with all its files in a temporary folder. */
export async function startProxy(replicas: number[]): Promise<Proxy> {
  const port = await freePort();
  const folder = mkdtempSync(`${tmpdir()}/totalparse-soak-`);
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(`${folder}/nginx.conf`, configuration(port, replicas));
  const command = ["nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log"];
  return {
    ...(await startServer(port, command, { PATH: `${process.env.PATH}:/usr/sbin` })),
    retried: () => readFileSync(`${folder}/upstreams.log`, "utf8").match(/^.*,/gm)?.length ?? 0,
  };
}
