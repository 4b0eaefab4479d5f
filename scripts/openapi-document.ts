import * as z from 'zod';
import { createDocument } from 'zod-openapi';
import type { ZodOpenApiOperationObject, ZodOpenApiPathsObject } from 'zod-openapi';
import manifest from '../package.json' with { type: 'json' };
import { ResponseMeta } from '../src/contracts/common.ts';
import { ApiError } from '../src/contracts/errors.ts';
import { routesByTag } from '../src/contracts/routes/index.ts';
import type { Route } from '../src/contracts/routes/route.ts';

const PATH_PARAMETER = /:(\w+)/g;

function asJson(schema: z.ZodType): { 'application/json': { schema: z.ZodType } } {
  return { 'application/json': { schema } };
}

function success(route: Route): ZodOpenApiOperationObject['responses'] {
  if (route.download) {
    const schema = { type: 'string', format: 'binary' } as const;
    return {
      200: { description: 'The file', content: { 'application/octet-stream': { schema } } },
    };
  }
  const data = route.page ? z.array(route.page) : route.data;
  if (!data) return { 204: { description: 'Done' } };
  const envelope = z.object({ ok: z.literal(true), data, meta: ResponseMeta });
  return { [route.status ?? 200]: { description: 'Done', content: asJson(envelope) } };
}

function operation(tag: string, operationId: string, route: Route): ZodOpenApiOperationObject {
  const names = [...route.path.matchAll(PATH_PARAMETER)].map(([, name]) => name);
  return {
    operationId,
    tags: [tag],
    summary: route.summary,
    ...(route.signsIn && { security: [] }),
    requestParams: {
      path: z.object(Object.fromEntries(names.map((name) => [name, z.string()]))),
      ...(route.query && { query: route.query }),
    },
    ...(route.body && {
      requestBody: {
        required: true,
        content: {
          [route.isForm ? 'multipart/form-data' : 'application/json']: { schema: route.body },
        },
      },
    }),
    responses: {
      ...success(route),
      '4XX': { description: 'Refused', content: asJson(ApiError) },
      '5XX': { description: 'Failed', content: asJson(ApiError) },
    },
  };
}

export function openApiDocument(): object {
  const paths: ZodOpenApiPathsObject = {};
  for (const [tag, routes] of Object.entries(routesByTag)) {
    for (const [operationId, route] of Object.entries<Route>(routes)) {
      const item = (paths[route.path.replaceAll(PATH_PARAMETER, '{$1}')] ??= {});
      item[route.method] = operation(tag, operationId, route);
    }
  }
  return createDocument(
    {
      openapi: '3.1.0',
      info: { title: 'GooseFactory', version: manifest.version, license: { name: 'Apache-2.0' } },
      security: [{ bearer: [] }, { apiKey: [] }],
      components: {
        securitySchemes: {
          bearer: { type: 'http', scheme: 'bearer', description: 'An access token or an API key' },
          apiKey: { type: 'apiKey', in: 'header', name: 'X-API-Key' },
        },
      },
      paths,
    },
    {
      // Replies may gain fields, so no object is described as closed.
      override: ({ jsonSchema }) => {
        if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
      },
    },
  );
}
