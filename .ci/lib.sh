# What the checks share. Each starts in the project's root, and has $SCRATCH until the run ends.
set -euo pipefail
trap 'echo "${BASH_SOURCE[0]}:$LINENO: failed: $BASH_COMMAND" >&2' ERR
set -o errtrace

export npm_config_audit=false npm_config_fund=false npm_config_update_notifier=false

fail() {
  echo "$*" >&2
  exit 1
}

apt_get() {
  [[ -e $SCRATCH/apt-updated ]] || { apt-get -o Acquire::Retries=3 update && touch "$SCRATCH/apt-updated"; }
  DEBIAN_FRONTEND=noninteractive apt-get -o Acquire::Retries=3 -o DPkg::Lock::Timeout=300 "$@"
}

# need COMMAND...: installs the Debian package of the same name for each command that is missing.
need() {
  for command in "$@"; do
    command -v "$command" >/dev/null || apt_get install --yes --no-install-recommends "$command"
  done
}

# need_unpacked COMMAND PACKAGE: puts a Debian package's commands on the PATH. Installing it would start its server.
need_unpacked() {
  PATH=$PATH:/usr/sbin:$SCRATCH/$2/usr/bin:$SCRATCH/$2/usr/sbin
  command -v "$1" >/dev/null || (cd "$SCRATCH" && apt_get download "$2" && dpkg-deb -x "$2"_*.deb "$2")
}

# For a check that is run alone. In a whole run, `npm test` has done this.
need_build() {
  [[ -x dist/cli.js ]] || npm run build
}

# Puts Node.js 24, which the image runs, first on the PATH. Debian's is older, so this is conda-forge's build.
use_node_24() {
  command -v micromamba >/dev/null || fail "this check needs micromamba, to install Node.js 24"
  [[ -d $SCRATCH/node-24 ]] ||
    micromamba create --yes --quiet --prefix "$SCRATCH/node-24" --override-channels --channel conda-forge nodejs=24
  PATH=$SCRATCH/node-24/bin:$PATH
  [[ $(node --version) == v24.* ]]
}

# copy_checkout FOLDER: what a fresh clone would hold if every change were committed.
copy_checkout() {
  mkdir -p "$1"
  git ls-files -z --cached --others --exclude-standard | tar --null --files-from - --ignore-failed-read -c | tar -x -C "$1"
}

# For a service to listen on.
free_port() {
  node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(`${s.address().port}`); s.close(); })'
}

# serve COMMAND...: starts a service on $PORT, as process $service, and waits until it is ready at $url.
serve() {
  url=http://127.0.0.1:$PORT
  # In a process group of its own, so that a failed check can end all of it.
  setsid "$@" &
  service=$!
  trap 'kill -KILL -- "-$service" 2>/dev/null || true' EXIT
  local deadline=$((SECONDS + 600))
  until node -e 'fetch(process.argv[1]).then((reply) => process.exit(reply.ok ? 0 : 1), () => process.exit(1))' "$url/ready"; do
    kill -0 "$service" 2>/dev/null || fail "the service ended before it was ready"
    ((SECONDS < deadline)) || fail "the service did not become ready"
    sleep 0.5
  done
}

# Parses through the service.
probe() {
  node "$ci/probe.js" "$url"
}

# stop [PID]: sends SIGTERM to the service, or to that process of it. The service must exit with 0 and stop listening.
stop() {
  kill -TERM "${1:-$service}"
  timeout 60 tail --pid "$service" -f /dev/null || fail "the service outlived SIGTERM"
  wait "$service" || fail "the service exited with status $? after SIGTERM"
  node -e 'fetch(process.argv[1]).then(() => process.exit(1), () => {})' "$url/health" || fail "something still listens"
}

ci=$PWD/.ci
PORT=$(free_port)
export HOST=127.0.0.1 PORT
