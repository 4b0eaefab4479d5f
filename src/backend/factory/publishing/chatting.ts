import { existsSync } from 'node:fs';
import type { ExtensionInput } from '../../../contracts/extension.ts';
import type { Actor } from '../../../contracts/identity.ts';
import type { Publication } from '../../../contracts/server.ts';
import { createChat } from '../../agent/chats/chats.ts';
import { AppError } from '../../base/errors.ts';
import { joinCommandLine } from '../../extensions/config/command-line.ts';
import { requireManaging } from '../../identity/access.ts';
import { createOwnKey } from '../../identity/keys.ts';
import { findBuild } from '../assets/builds.ts';
import type { Factory } from '../factory.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import { serverUrl } from '../servers/address.ts';
import { liveDeployment } from '../servers/deployments.ts';
import { serverNamed } from '../servers/status.ts';
import { readVariables } from '../servers/variables.ts';
import { commandFor } from './instructions.ts';
import { tarballPath } from './tarball.ts';

type Reach = { uri: string } | { commandLine: string };

/** Production if it is there, else staging, else the published package. */
async function reachOf({ store, config }: Factory, row: PipelineRow): Promise<Reach> {
  for (const target of ['production', 'staging'] as const) {
    if (await liveDeployment(store.db, row.id, target))
      return { uri: await serverUrl(store, row.slug, target) };
  }
  const publication = JSON.parse(row.publication ?? 'null') as Publication | null;
  const tarball = publication && tarballPath(config, row.slug, publication.version);
  if (tarball && existsSync(tarball))
    return { commandLine: joinCommandLine(commandFor(tarball), process.platform) };
  throw new AppError('CONFLICT', `${row.name} is neither deployed nor published yet.`);
}

async function entryFor(
  factory: Factory,
  actor: Actor,
  row: PipelineRow,
  name: string,
  reach: Reach,
): Promise<ExtensionInput> {
  const common = { name, description: markOf(row) };
  if ('commandLine' in reach) {
    const variables = Object.entries(await readVariables(factory, row.id)).map(([key, value]) => ({
      name: key,
      value,
    }));
    return { type: 'stdio', ...common, ...reach, variables };
  }
  const { api_key } = await createOwnKey(factory.store, actor, {
    name: `Chat with ${row.slug}`,
    scopes: ['pipelines:write'],
  });
  return {
    type: 'streamable_http',
    ...common,
    ...reach,
    headers: [{ name: 'Authorization', value: `Bearer ${api_key}` }],
  };
}

/** Tells our entry from one that only has the same name. */
function markOf({ slug }: PipelineRow): string {
  return `The factory's server ${slug}`;
}

export async function chatWithServer(
  factory: Factory,
  actor: Actor,
  name: string,
): Promise<{ chatId: string; starterQuestions: string[] }> {
  requireManaging(actor);
  const { store, extensions } = factory;
  const row = await serverNamed(store.db, name);
  const reach = await reachOf(factory, row);
  const entries = extensions.list(actor);
  const known = entries.find(({ description }) => description === markOf(row));
  if (!known) {
    const isTaken = entries.some(({ key }) => key === row.slug);
    await extensions.add(
      actor,
      await entryFor(factory, actor, row, isTaken ? `${row.slug}-server` : row.slug, reach),
    );
  } else {
    const isCurrent =
      'uri' in reach ? known.uri === reach.uri : known.commandLine === reach.commandLine;
    if (!isCurrent)
      await extensions.update(
        actor,
        known.key,
        await entryFor(factory, actor, row, known.name, reach),
      );
    if (!known.enabled) extensions.toggle(actor, known.key, true);
  }
  const { id: chatId } = await createChat(factory, actor, { title: row.name });
  return {
    chatId,
    starterQuestions: (await findBuild(store.db, row.buildId))?.facts.starterQuestions ?? [],
  };
}
