# Build the image as deploy/Dockerfile says, and set the brokers and any registry of the image below. Then: kubectl apply -f deploy/kubernetes/undercurrent.yaml
apiVersion: v1
kind: ConfigMap
metadata:
  name: undercurrent
data:
  pipeline.yaml: |
    kafka:
      bootstrap.servers: "${BROKERS}"
      # Each pipeline on a cluster needs its own.
      application.id: undercurrent
      # A pod keeps its name, so it takes its partitions back with no rebalance after a crash.
      group.instance.id: "${POD_NAME}"
      num.standby.replicas: 1
    series:
      - match: "*"
        model: {type: local-level, processSd: 0.1, noiseSd: 0.5}
---
apiVersion: v1
kind: Service
metadata:
  name: undercurrent
spec:
  clusterIP: None
  selector: {app: undercurrent}
  ports:
    - {name: http, port: 8080}
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: undercurrent
spec:
  serviceName: undercurrent
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app: undercurrent}
  template:
    metadata:
      labels: {app: undercurrent}
      annotations: {prometheus.io/scrape: "true", prometheus.io/port: "8080"}
    spec:
      terminationGracePeriodSeconds: 60
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 10001, fsGroup: 10001, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: undercurrent
          image: undercurrent:0.1.0
          env:
            - {name: BROKERS, value: "kafka:9092"}
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          ports:
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /health, port: http}
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: {path: /health, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          resources:
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: config, mountPath: /etc/undercurrent}
            - {name: state, mountPath: /data}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: config, configMap: {name: undercurrent}}
        - {name: tmp, emptyDir: {}}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 20Gi}
