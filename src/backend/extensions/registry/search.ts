import type { Actor } from '../../../contracts/identity.ts';
import type { RegistryOption, RegistryPage, RegistryServer } from '../../../contracts/link.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { oneLine, shorten } from '../../base/text.ts';
import type { Config } from '../../config/config.ts';
import { requireChatting } from '../../identity/access.ts';
import { MAX_NAME_LENGTH } from '../links/extension-link.ts';
import { download } from '../remote/download.ts';
import { packageOption, remoteOption } from './options.ts';
import { Listing, ListReply } from './server-json.ts';

const DEFAULT_URL = 'https://registry.modelcontextprotocol.io';
const LIMITS = { bytes: 8 * 1024 * 1024, seconds: 20 };
const PAGE_SIZE = 30;

interface Search {
  search?: string;
  cursor?: string;
}

/** `com.notion/mcp` is called notion, or every such server would have one name. */
function nameOf({ name, title }: Listing['server']): string {
  const [namespace = '', own = ''] = name.split('/');
  const plain = /^(?:mcp|server|mcp-server|)$/i.test(own) ? namespace.split('.').at(-1) : own;
  return shorten(oneLine(title ?? '') || plain || name, MAX_NAME_LENGTH);
}

function statusOf(listing: Listing): string | undefined {
  return listing._meta?.['io.modelcontextprotocol.registry/official']?.status ?? undefined;
}

function describe(listing: Listing): RegistryServer {
  const { server } = listing;
  const about = { name: nameOf(server), description: oneLine(server.description ?? '') };
  const ways = [
    ...server.remotes.map((remote) => () => remoteOption(about, remote)),
    ...server.packages.map((listed) => () => packageOption(about, listed)),
  ];
  const options: RegistryOption[] = [];
  let problem = 'It lists no package and no address.';
  for (const way of ways) {
    try {
      options.push(way());
    } catch (error) {
      problem = messageOf(error);
    }
  }
  return {
    id: server.name,
    ...about,
    version: server.version,
    website: server.repository?.url || server.websiteUrl || undefined,
    isDeprecated: statusOf(listing) === 'deprecated',
    options,
    ...(options.length === 0 && { problem }),
  };
}

export async function searchRegistry(
  config: Config,
  actor: Actor,
  { search, cursor }: Search,
  signal: AbortSignal,
): Promise<RegistryPage> {
  requireChatting(actor);
  const base = (config.get('GOOSEFACTORY_REGISTRY_URL') ?? DEFAULT_URL).replace(/\/$/, '');
  const query = new URLSearchParams({ version: 'latest', limit: String(PAGE_SIZE) });
  if (search?.trim()) query.set('search', search.trim());
  if (cursor) query.set('cursor', cursor);
  try {
    const bytes = await download(config.env, `${base}/v0.1/servers?${query}`, LIMITS, { signal });
    const { data } = ListReply.safeParse(JSON.parse(bytes.toString()));
    if (!data) throw new Error('its answer is no list of servers');
    const servers = (data.servers ?? []).flatMap((item) => {
      const { data: listing, error } = Listing.safeParse(item);
      if (error) log.warn('A server of the registry is left out', { cause: error.issues[0] });
      return listing && statusOf(listing) !== 'deleted' ? [describe(listing)] : [];
    });
    return { servers, nextCursor: data.metadata?.nextCursor || null };
  } catch (cause) {
    const message = `The MCP registry could not be searched: ${messageOf(cause)}.`;
    throw new AppError('SERVICE_UNAVAILABLE', message, { cause });
  }
}
