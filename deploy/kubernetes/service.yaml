apiVersion: v1
kind: Service
metadata:
  name: totalparse
  labels:
    app.kubernetes.io/name: totalparse
spec:
  selector:
    app.kubernetes.io/name: totalparse
  ports:
    - name: http
      port: 80
      targetPort: http
