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
      # Tables of up to 1 GiB wait on disk. Docker does not size a volume, so MAX_SPOOL_BYTES is its size.
      MAX_UPLOAD_BYTES: "1073741824"
      MAX_SPOOL_BYTES: "4294967296"
    # A new volume takes the permissions of the image's /tmp, so the service's user can write to it.
    volumes:
      - spool:/tmp
    cpus: 2
    mem_limit: 6g
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # The longest that a request in memory takes: three waits of REQUEST_TIMEOUT_MS, and PARSE_DEADLINE_MS.
    stop_grace_period: 215s
    restart: unless-stopped

volumes:
  spool:
