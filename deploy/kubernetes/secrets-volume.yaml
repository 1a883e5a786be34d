# A volume and not a Secret, since the platform writes here: a new signing key, and each checkpoint that it signs.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: plumbline-secrets
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 1Gi
