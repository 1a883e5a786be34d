apiVersion: apps/v1
kind: Deployment
metadata:
  name: plumbline-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app: plumbline-worker }
  template:
    metadata:
      labels: { app: plumbline-worker }
    spec:
      containers:
        - name: plumbline
          image: plumbline
          args: [worker, --host, 0.0.0.0]
