import { messageOf } from '../../backend/base/errors.ts';
import { isObject, type JsonObject } from '../../runtime/json.ts';
import type { Description, Warnings } from '../description.ts';
import { asObject } from '../loose.ts';
import { inlineExternalRefs } from '../openapi/external-refs.ts';
import { readOpenapi } from '../openapi/reader.ts';
import { refusal } from './limits.ts';
import type { Reach, Text } from './load.ts';
import { parseData } from './parse.ts';

const KNOWN =
  "OpenAPI (Swagger) 2, 3.0 or 3.1, a GraphQL schema, a Postman 2.1 collection or n8n's workflows.json";
const GRAPHQL = /^[ \t]*(extend +)?(type +[A-Z_]\w*( +implements [\w &,]+)?|schema)\s*(\{|@)/m;
const OPENAPI_KEY = /^[ \t]*["']?(openapi|swagger)["']? *:/m;
/** Reading more YAML than this takes seconds, which a file with no sign of a description is not given. */
const QUICK_YAML = 500_000;

function refuseUnsupported({ name, text }: Text): void {
  const start = text.slice(0, 20_000);
  const isXml = /^\s*</.test(start);
  if (isXml && /schemas\.xmlsoap\.org\/wsdl|w3\.org\/ns\/wsdl|<(\w+:)?definitions\b/.test(start)) {
    throw refusal(
      `${name} is a WSDL (SOAP) description, which is not supported yet. Give ${KNOWN}.`,
    );
  }
  const isProto = /^[ \t]*(syntax *= *["']proto[23]|edition *= *["']\d)/m.test(start);
  if (name.endsWith('.proto') || (isProto && !/^["']?(openapi|swagger)/m.test(start))) {
    throw refusal(
      `${name} is a Protocol Buffers (.proto, gRPC) file, which is not supported yet. Give ${KNOWN}.`,
    );
  }
  if (isXml) throw refusal(`${name} is HTML or XML, not an API description. Give ${KNOWN}.`);
}

const isJsonLike = (text: string): boolean => /^\s*[[{/]/.test(text);

function isGraphql({ name, text }: Text): boolean {
  if (isJsonLike(text) || /^["']?(openapi|swagger)["']? *:/m.test(text)) return false;
  return /\.(graphqls?|gql)$/i.test(name) || GRAPHQL.test(text);
}

async function parseCandidate({ name, text }: Text): Promise<unknown> {
  if (isJsonLike(text) || OPENAPI_KEY.test(text)) return parseData(name, text);
  if (text.length > QUICK_YAML) return undefined;
  return parseData(name, text).catch((error: unknown) => {
    throw refusal(`${messageOf(error)}\nAn API description is ${KNOWN}.`, error);
  });
}

function workflowsIn(data: unknown): JsonObject[] | undefined {
  const list = Array.isArray(data) ? data : asObject(data).workflows;
  const isN8n = Array.isArray(list) && list.some((each) => 'webhook_id' in asObject(each));
  return isN8n ? list.map(asObject) : undefined;
}

/** Tells the format by the content, and hands it to its reader. */
export async function readDescription(
  source: Text,
  reach: Reach,
  warnings: Warnings,
): Promise<Description> {
  const { name, text } = source;
  refuseUnsupported(source);
  if (isGraphql(source))
    return (await import('../readers/graphql.ts')).readGraphql(source, text, warnings);
  const data = await parseCandidate(source);
  const root = asObject(data);
  if ('openapi' in root || 'swagger' in root || (isObject(root.paths) && isObject(root.info))) {
    await inlineExternalRefs(root, source, reach, warnings);
    return readOpenapi(root, source, warnings);
  }
  const introspection = [root, asObject(root.data)].find((each) => isObject(each.__schema));
  if (introspection)
    return (await import('../readers/graphql.ts')).readGraphql(source, introspection, warnings);
  const collection = [root, asObject(root.collection)].find((each) => Array.isArray(each.item));
  if (collection) return (await import('../readers/postman.ts')).readPostman(collection, warnings);
  const workflows = workflowsIn(data);
  if (workflows) return (await import('../readers/n8n.ts')).readN8n(workflows, warnings);
  const what = text.trim() ? 'is not an API description' : 'is empty';
  throw refusal(`${name} ${what}. Give ${KNOWN}.`);
}
