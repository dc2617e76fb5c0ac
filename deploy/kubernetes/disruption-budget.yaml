apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: mortalis
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: mortalis
