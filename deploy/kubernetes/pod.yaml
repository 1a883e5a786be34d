# What an API's pod and a worker's have in common.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: each
spec:
  template:
    metadata:
      annotations:
        prometheus.io/scrape: 'true'
        prometheus.io/port: '8420'
    spec:
      automountServiceAccountToken: false
      # A Service would otherwise give each pod variables that start with PLUMBLINE_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: plumbline
          envFrom:
            - secretRef:
                name: plumbline-stores
          ports:
            - name: http
              containerPort: 8420
          # A start after an upgrade may rebuild the projections first.
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 5
            failureThreshold: 720
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /health/ready, port: http }
            timeoutSeconds: 5
          resources:
            requests: { cpu: 500m, memory: 512Mi }
            limits: { memory: 3Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - { name: secrets, mountPath: /secrets }
            - { name: data, mountPath: /data }
            - { name: uploads, mountPath: /tmp }
      volumes:
        - name: secrets
          persistentVolumeClaim:
            claimName: plumbline-secrets
        - { name: data, emptyDir: {} }
        - { name: uploads, emptyDir: {} }
