// Only the server's name goes into these scripts, and it is letters, digits and hyphens.
import { shorten } from '../../runtime/text.ts';
import type { Catalog } from '../catalog/catalog.ts';
import { credentialVariables } from './environment.ts';
import { jsonFile } from './literal.ts';
import { PACKAGE_VERSION, registryName } from './setup.ts';

const DOCKERFILE = `FROM node:24-slim AS build
WORKDIR /app
COPY package*.json ./
RUN npm install --ignore-scripts
COPY tsconfig.json rolldown.config.mjs ./
COPY src src
RUN npm run build

FROM node:24-slim
WORKDIR /app
COPY --from=build /app/dist dist
COPY hooks.mjs ./
USER 1000
ENV PORT=8000
EXPOSE 8000
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/health').then((r) => process.exit(r.ok ? 0 : 1))"]
CMD ["sh", "-c", "exec node dist/server.mjs --http $PORT --host 0.0.0.0"]
`;

const RAILWAY = {
  $schema: 'https://railway.com/railway.schema.json',
  build: { builder: 'DOCKERFILE', dockerfilePath: 'Dockerfile' },
  deploy: { healthcheckPath: '/health', restartPolicyType: 'ON_FAILURE' },
};

function kubernetes(given: string): string {
  // A service's name must start with a letter.
  const name = /^\d/.test(given) ? `mcp-${given}` : given;
  return `apiVersion: apps/v1
kind: Deployment
metadata:
  name: ${name}
spec:
  replicas: 1
  selector:
    matchLabels: { app: ${name} }
  template:
    metadata:
      labels: { app: ${name} }
    spec:
      containers:
        - name: server
          image: ${given}:latest
          ports:
            - containerPort: 8000
          envFrom:
            - secretRef: { name: '${given}' }
          livenessProbe:
            httpGet: { path: /health, port: 8000 }
          readinessProbe:
            httpGet: { path: /ready, port: 8000 }
          resources:
            requests: { cpu: 50m, memory: 96Mi }
            limits: { memory: 512Mi }
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
---
apiVersion: v1
kind: Service
metadata:
  name: ${name}
spec:
  selector: { app: ${name} }
  ports:
    - port: 8000
`;
}

function registryEntry(catalog: Catalog): string {
  const environmentVariables = [
    { name: 'API_BASE_URL', description: "The API's address", isRequired: !catalog.baseUrl },
    ...credentialVariables(catalog).map((name) => ({
      name,
      isSecret: !/^API_(USERNAME|CLIENT_ID)/.test(name),
    })),
  ];
  return jsonFile({
    $schema: 'https://static.modelcontextprotocol.io/schemas/2025-12-11/server.schema.json',
    name: registryName(catalog),
    description: shorten(`An MCP server for ${catalog.title}`, 100),
    version: PACKAGE_VERSION,
    packages: [
      {
        registryType: 'npm',
        identifier: catalog.name,
        version: PACKAGE_VERSION,
        transport: { type: 'stdio' },
        environmentVariables,
      },
    ],
  });
}

export function deploymentFiles(catalog: Catalog): [string, string][] {
  return [
    ['Dockerfile', DOCKERFILE],
    ['.dockerignore', 'node_modules\ndist\n.env\n.git\n'],
    ['kubernetes.yaml', kubernetes(catalog.name)],
    ['railway.json', jsonFile(RAILWAY)],
    ['server.json', registryEntry(catalog)],
  ];
}
