apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: totalparse
  labels:
    app.kubernetes.io/name: totalparse
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: totalparse
