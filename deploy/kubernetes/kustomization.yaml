# The stores are yours to run. The Secret plumbline-stores names them: see docs/operating/deploying.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - api.yaml
  - worker.yaml
  - secrets-volume.yaml
patches:
  - path: pod.yaml
    target:
      kind: Deployment
images:
  - name: plumbline
    newTag: 0.1.0
