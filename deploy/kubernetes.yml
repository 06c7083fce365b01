# Two silos over a PostgreSQL that you provide. docs/operations.md says how to make the Secret and the first key.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: jointpm
spec:
  replicas: 2
  selector:
    matchLabels: {app: jointpm}
  template:
    metadata:
      labels: {app: jointpm}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 50
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: jointpm}
      containers:
        - name: silo
          image: jointpm:0.3.0   # built from deploy/Dockerfile, in your registry
          args: [serve, --silo-port, "11111", --gateway-port, "30000"]
          env:
            - name: Twin__Advertise
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: Twin__Postgres
              valueFrom:
                secretKeyRef: {name: jointpm, key: postgres}
          ports:
            - {name: http, containerPort: 5080}
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 150
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            preStop:   # until the Service has stopped sending it requests
              exec: {command: [sleep, "5"]}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: scratch, mountPath: /tmp}
      volumes:
        - {name: scratch, emptyDir: {}}
---
apiVersion: v1
kind: Service
metadata:
  name: jointpm
spec:
  selector: {app: jointpm}
  ports:
    - {name: http, port: 80, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: jointpm
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: jointpm}
---
# The silo and gateway ports ask for no key, so only silos, and pods labelled as clients, may reach them.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: jointpm
spec:
  podSelector:
    matchLabels: {app: jointpm}
  policyTypes: [Ingress]
  ingress:
    - ports: [{port: http}]
    - ports: [{port: silo}]
      from:
        - podSelector:
            matchLabels: {app: jointpm}
    - ports: [{port: gateway}]
      from:
        - podSelector:
            matchLabels: {jointpm-client: "true"}
