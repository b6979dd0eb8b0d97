# Prometheus's own linter accepts /metrics, and every alert fires when it should, on metrics that the service has.
source .ci/lib.sh

need_unpacked promtool prometheus
need_build
serve dist/cli.js serve
probe
node -e 'fetch(process.argv[1]).then((reply) => reply.text()).then((text) => process.stdout.write(text))' "$url/metrics" >"$SCRATCH/metrics"
stop

grep -q '^totalparse_parses_total{' "$SCRATCH/metrics"
promtool check metrics <"$SCRATCH/metrics"
promtool check rules deploy/alerts.yaml
promtool test rules deploy/alerts.test.yaml

for alert in $(grep -oP 'alert: \K\w+' deploy/alerts.yaml); do
  grep -q -- "- alertname: $alert$" deploy/alerts.test.yaml || fail "no test makes $alert fire"
done
for metric in $(grep -oP 'totalparse_\w+' deploy/alerts.yaml | sort -u); do
  grep -q "^$metric[ {]" "$SCRATCH/metrics" || fail "an alert reads $metric, which the service does not have"
done
