apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: totalparse
  labels:
    app.kubernetes.io/name: totalparse
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: totalparse
  minReplicas: 2
  maxReplicas: 10
  # Memory says little about load, since a replica keeps its buffers.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: 70
