apiVersion: apps/v1
kind: Deployment
metadata:
  name: plumbline-api
spec:
  replicas: 2
  selector:
    matchLabels: { app: plumbline-api }
  template:
    metadata:
      labels: { app: plumbline-api }
    spec:
      containers:
        - name: plumbline
          image: plumbline
          args: [serve, --no-worker, --host, 0.0.0.0]
          lifecycle:
            # Requests still arrive for a moment after a pod has left its Service.
            preStop:
              exec:
                command: [sleep, '5']
---
apiVersion: v1
kind: Service
metadata:
  name: plumbline-api
spec:
  selector: { app: plumbline-api }
  ports:
    - { name: http, port: 80, targetPort: http }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: plumbline-api
spec:
  minAvailable: 1
  selector:
    matchLabels: { app: plumbline-api }
