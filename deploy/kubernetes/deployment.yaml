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
      # DRAIN_MS, then the longest that an unpipelined request takes: three waits of REQUEST_TIMEOUT_MS, and PARSE_DEADLINE_MS.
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
      containers:
        - name: totalparse
          image: totalparse:1.0.0
          ports:
            - name: http
              containerPort: 3000
          env:
            # Node.js may count the node's CPUs rather than the pod's share.
            - name: WORKERS
              value: "2"
            # This, WORKERS and the memory below go together: see "Sizing" in docs/operations.md.
            - name: MAX_INFLIGHT_BYTES
              value: "67108864"
            # Requests keep arriving until every proxy has heard that the pod is going.
            - name: DRAIN_MS
              value: "10000"
          # No CPU limit: throttling would stall the event loop, and the probes with it.
          resources:
            requests:
              cpu: "1"
              memory: 3Gi
            limits:
              memory: 3Gi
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
