# docker compose -f deploy/compose.yaml up --build
services:
  totalparse:
    build: ..
    image: totalparse
    ports:
      - "127.0.0.1:3000:3000"
    # These settings and the limits below go together: see "Sizing" in docs/operations.md.
    environment:
      WORKERS: "2"
      MAX_INFLIGHT_BYTES: "67108864"
    cpus: 2
    mem_limit: 3g
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # The longest that an unpipelined request takes: three waits of REQUEST_TIMEOUT_MS, and PARSE_DEADLINE_MS.
    stop_grace_period: 215s
    restart: unless-stopped
