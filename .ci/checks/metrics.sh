# Prometheus's own linter accepts /metrics, once there is something in every metric.
source .ci/lib.sh

# Unpacked, since installing the package would start a Prometheus server.
if ! command -v promtool >/dev/null; then
  (cd "$SCRATCH" && apt_get download prometheus && dpkg-deb -x prometheus_*.deb prometheus)
  PATH=$SCRATCH/prometheus/usr/bin:$PATH
fi

need_build
serve dist/cli.js serve
probe
node -e 'fetch(process.argv[1]).then((reply) => reply.text()).then((text) => process.stdout.write(text))' "$url/metrics" >"$SCRATCH/metrics"
stop

grep -q '^totalparse_parses_total{' "$SCRATCH/metrics"
promtool check metrics <"$SCRATCH/metrics"
promtool check rules deploy/alerts.yaml
