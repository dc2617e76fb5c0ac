apiVersion: v1
kind: Service
metadata:
  name: mortalis
spec:
  selector:
    app.kubernetes.io/name: mortalis
  ports:
    - {name: http, port: 80, targetPort: http}
