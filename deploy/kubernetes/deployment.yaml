apiVersion: apps/v1
kind: Deployment
metadata:
  name: totalparse
  labels:
    app.kubernetes.io/name: totalparse
spec:
  # The autoscaler owns `replicas`.
  selector:
    matchLabels:
      app.kubernetes.io/name: totalparse
  strategy:
    rollingUpdate:
      maxUnavailable: 0
  template:
    metadata:
      labels:
        app.kubernetes.io/name: totalparse
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "3000"
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # DRAIN_MS, then the longest that a request in memory takes: three waits of REQUEST_TIMEOUT_MS, and
      # PARSE_DEADLINE_MS. A large upload that needs longer is cut off.
      terminationGracePeriodSeconds: 225
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: totalparse
      # On disk: with `medium: Memory` the spool would count against the memory limit.
      volumes:
        - name: spool
          emptyDir:
            sizeLimit: 5Gi
      containers:
        - name: totalparse
          image: totalparse:1.0.0
          ports:
            - name: http
              containerPort: 3000
          env:
            # IPv6 and IPv4, so that probes arrive on a cluster of either kind.
            - name: HOST
              value: "::"
            # Node.js may count the node's CPUs rather than the pod's share.
            - name: WORKERS
              value: "2"
            # This, WORKERS and the memory below go together: see "Sizing" in docs/operations.md.
            - name: MAX_INFLIGHT_BYTES
              value: "67108864"
            # Tables of up to 1 GiB wait on disk, 4 GiB of them at a time.
            - name: MAX_UPLOAD_BYTES
              value: "1073741824"
            - name: MAX_SPOOL_BYTES
              value: "4294967296"
            - name: SPOOL_DIR
              value: /spool
            # Requests keep arriving until every proxy has heard that the pod is going.
            - name: DRAIN_MS
              value: "10000"
          volumeMounts:
            - name: spool
              mountPath: /spool
          # No CPU limit: throttling would stall the event loop, and the probes with it.
          resources:
            requests:
              cpu: "1"
              ephemeral-storage: 5Gi
              memory: 6Gi
            limits:
              memory: 6Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          startupProbe:
            httpGet:
              path: /health
              port: http
            periodSeconds: 1
            failureThreshold: 60
          readinessProbe:
            httpGet:
              path: /ready
              port: http
            periodSeconds: 3
            timeoutSeconds: 2
            failureThreshold: 2
          livenessProbe:
            httpGet:
              path: /health
              port: http
            periodSeconds: 10
            timeoutSeconds: 5
