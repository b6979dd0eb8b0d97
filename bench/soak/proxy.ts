import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { freePort, HOST, type Server, startServer, temporaryFolder } from "./replica.ts";

export interface Proxy extends Server {
  /** How many requests went to a second replica. */
  retried(): number;
}

const SITE = resolve("deploy/nginx.conf");

/** The ports that the shipped configuration names after a directive. */
function portsAfter(directive: string): number[] {
  const addresses = [...readFileSync(SITE, "utf8").matchAll(new RegExp(`^ *${directive} ([^\\s;]+):(\\d+)`, "gm"))];
  if (addresses.some(([, host]) => host !== HOST)) throw new Error(`the soak needs ${SITE} to name only ${HOST}`);
  return addresses.map(([, , port]) => Number(port));
}

export const REPLICA_PORTS = portsAfter("server");

/** What a system's own nginx.conf would hold: where files go, and nothing about proxying. */
const MAIN = `
daemon off;
master_process off;
pid nginx.pid;
error_log error.log;
events {}
http {
  log_format upstreams $upstream_status;
  access_log upstreams.log upstreams;
  ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`).join(" ")}
  include "${SITE}";
}`;

/** Starts nginx on deploy/nginx.conf, with all its files in a temporary folder. */
export async function startProxy(): Promise<Proxy> {
  const port = await freePort(portsAfter("listen")[0]);
  const folder = temporaryFolder();
  writeFileSync(`${folder}/nginx.conf`, MAIN);
  const command = ["nginx", "-p", folder, "-c", "nginx.conf", "-e", "error.log"];
  return {
    ...(await startServer(port, command, { PATH: `${process.env.PATH}:/usr/sbin` })),
    retried: () => readFileSync(`${folder}/upstreams.log`, "utf8").match(/^.*,/gm)?.length ?? 0,
  };
}
