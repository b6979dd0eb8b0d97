// Checks deploy/ against Kubernetes' schemas, and against the service that it is to run.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { networkInterfaces } from "node:os";
import { parse } from "yaml";
import { freePort, startServer } from "../bench/soak/replica.ts";
import { readEnvironment } from "../dist/server/settings.js";

const FOLDER = "deploy/kubernetes";
const read = (path) => parse(readFileSync(path, "utf8"));

/** The schemas pass over a field that they do not know, where a cluster refuses it. Such a field is never read. */
function watched(value, path, unread) {
  if (typeof value !== "object" || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, member] of Object.entries(value)) {
    const at = `${path}/${key}`;
    const inner = watched(member, at, unread);
    unread.add(at);
    const get = () => {
      unread.delete(at);
      return inner;
    };
    Object.defineProperty(copy, key, { enumerable: true, get });
  }
  return copy;
}

async function faultsOf(manifest) {
  const [version, group = "core"] = manifest.apiVersion.split("/").reverse();
  const name = [group, version, manifest.kind].map((word) => word[0].toUpperCase() + word.slice(1)).join("");
  // The package's classes copy a manifest before they check it, so its validators are taken from their files.
  const { validate } = await import(`../node_modules/kubernetes-models/_schemas/IoK8sApi${name}.mjs`);
  const unread = new Set();
  const errors = validate(watched(manifest, "", unread)) ? [] : validate.errors;
  return [
    ...errors.map((error) => `${error.instancePath} must have ${JSON.stringify(error.params)}`),
    ...[...unread].map((at) => `${at} is unknown`),
  ];
}

const { resources } = read(`${FOLDER}/kustomization.yaml`);
assert.deepEqual([...resources, "kustomization.yaml"].sort(), readdirSync(FOLDER).sort());
for (const file of resources) assert.deepEqual(await faultsOf(read(`${FOLDER}/${file}`)), [], file);
assert.deepEqual(await faultsOf({ apiVersion: "v1", kind: "Service", spec: { port: 1, ports: [{ port: "a" }] } }), [
  '/spec/ports/0/port must have {"type":"integer"}',
  "/spec/port is unknown",
]);

const pod = read(`${FOLDER}/deployment.yaml`).spec.template.spec;
const [container] = pod.containers;
const env = Object.fromEntries(container.env.map(({ name, value }) => [name, value]));

// A misspelt variable would be passed over too.
for (const variables of [env, read("deploy/compose.yaml").services.totalparse.environment]) {
  const unread = new Set();
  readEnvironment(watched(variables, "", unread));
  assert.deepEqual([...unread], [], "the service reads every variable");
}

const gibibytes = (size) => Number(/^(\d+)(Gi|g)$/.exec(size)[1]) * 2 ** 30;
const mount = container.volumeMounts.find(({ mountPath }) => mountPath === env.SPOOL_DIR);
const { sizeLimit } = pod.volumes.find(({ name }) => name === mount.name).emptyDir;
assert.ok(gibibytes(sizeLimit) >= Number(env.MAX_SPOOL_BYTES), "the spool fits its volume");
const [, proxyLimit] = /client_max_body_size (\w+);/.exec(readFileSync("deploy/nginx.conf", "utf8"));
assert.equal(gibibytes(proxyLimit), Number(env.MAX_UPLOAD_BYTES), "nginx passes what the service takes");

// A probe goes to the pod's own address, which is of one family or the other.
const port = await freePort();
const local = { PORT: String(port), SPOOL_DIR: process.env.SCRATCH, DRAIN_MS: "0" };
const service = await startServer(port, [process.execPath, "dist/cli.js", "serve"], { ...env, ...local });
const hasIpv6 = Object.values(networkInterfaces()).some((all) => all.some(({ address }) => address === "::1"));
if (!hasIpv6) console.log("This machine has no IPv6, so the probes are tried over IPv4 alone.");
for (const host of hasIpv6 ? ["127.0.0.1", "[::1]"] : ["127.0.0.1"]) {
  for (const { httpGet } of [container.startupProbe, container.readinessProbe, container.livenessProbe])
    assert.equal((await fetch(`http://${host}:${port}${httpGet.path}`)).status, 200);
}
assert.equal(await service.stop(), 0);
