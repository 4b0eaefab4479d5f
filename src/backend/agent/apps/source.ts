// Finds what a call's app consists of, in any of the three conventions.
import { isEmbeddedPage, metaAt } from '../../../contracts/app-sources.ts';
import type { Resource } from '../../../contracts/app-sources.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { Tool } from '../../../contracts/tool.ts';
import { AppError } from '../../base/errors.ts';
import { decodeText } from '../../base/text.ts';
import type { Agent } from '../agent.ts';
import { setupOf } from '../chats/chat-records.ts';
import { toCall } from '../chats/call-records.ts';
import { storedCall } from './app-of-call.ts';
import type { CallApp } from './app-of-call.ts';

const MAX_PAGE_CHARS = 16 * 2 ** 20;

export interface AppSource {
  content: { html: string } | { externalUrl: string };
  speaksStandard: boolean;
  meta: JsonObject | undefined;
  tool?: Tool;
}

function unusable(message: string): AppError {
  return new AppError('CONFLICT', message);
}

function textIn({ uri, text, blob }: Resource): string {
  const content = text ?? decodeText(Buffer.from(blob ?? '', 'base64'));
  if (content === null) throw unusable(`${uri} is not text in UTF-8 or UTF-16.`);
  if (content.length > MAX_PAGE_CHARS) throw unusable(`${uri} is larger than 16 MB.`);
  if (content.trim() === '') throw unusable(`${uri} is empty.`);
  return content.replace(/^\uFEFF/, '');
}

/** A list of addresses may have comments, and alternatives after the first. */
function firstWebAddress(resource: Resource): string {
  const addresses = textIn(resource)
    .split('\n')
    .map((line) => URL.parse(line));
  const url = addresses.find((each) => each?.protocol === 'https:' || each?.protocol === 'http:');
  if (url) return url.href;
  throw unusable(`${resource.uri} names no http or https address.`);
}

function contentOf(resource: Resource): AppSource['content'] {
  const type = (resource.mimeType ?? 'text/html').trim().toLowerCase();
  if (type.startsWith('text/html')) return { html: textIn(resource) };
  if (type.startsWith('text/uri-list')) return { externalUrl: firstWebAddress(resource) };
  throw unusable(`${resource.uri} is ${type}. An app must be text/html or text/uri-list.`);
}

export function embeddedResource(app: CallApp, index: number): Resource {
  const block = toCall(storedCall(app)).result?.content[index];
  if (block?.type === 'resource' && isEmbeddedPage(block)) return block.resource;
  throw new AppError('NOT_FOUND', `The result has no page at index ${index}.`);
}

export function embeddedSource(resource: Resource): AppSource {
  const speaksStandard = /profile="?mcp-app/i.test(resource.mimeType ?? '');
  return { content: contentOf(resource), speaksStandard, meta: resource._meta };
}

export async function declaredSource(
  { extensions }: Agent,
  { chat, extension, toolId, appUri }: CallApp,
  signal: AbortSignal,
): Promise<AppSource> {
  if (!appUri) throw new AppError('NOT_FOUND', `${toolId} has no app.`);
  using server = extensions.openAppServer(extension, chat.cwd, setupOf(chat));
  const [block] = await server.readResource(appUri, signal);
  if (block?.type !== 'resource') throw unusable(`${appUri} is empty.`);
  let meta = block.resource._meta;
  if (metaAt(meta, 'ui') === undefined) {
    // The standard lets a server declare this in its list, which it need not have.
    const listed = await server.listResources(signal).catch(() => []);
    meta = listed.find(({ uri }) => uri === appUri)?.meta ?? meta;
  }
  const tool = (await server.allTools(signal)).find(({ id }) => id === toolId);
  return { content: contentOf(block.resource), speaksStandard: true, meta, tool };
}
