// Moving in. It only reads the other program's files, and replaces nothing of ours.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Actor } from '../../../contracts/identity.ts';
import { SOURCE_NAMES } from '../../../contracts/moving.ts';
import type { MovedItem, MoveReport, MoveSource } from '../../../contracts/moving.ts';
import { AppError, messageOf } from '../../base/errors.ts';
import { redact } from '../../base/redaction.ts';
import { requireManaging } from '../../identity/access.ts';
import { writeMeta } from '../../store/meta.ts';
import { chatMoves } from './goose-chats.ts';
import * as files from './goose-files.ts';
import * as settings from './goose-settings.ts';
import { serverMoves } from './mcp-servers.ts';
import type { Move, Mover, Moving, Stage } from './move.ts';
import { gooseHome, importedKey, serverFiles } from './places.ts';
import type { GooseHome } from './places.ts';

export interface MoveRequest {
  source: MoveSource;
  dryRun?: boolean;
  /** In place of where the program keeps its files. */
  from?: string;
  /** A project whose own servers are brought too. */
  project?: string;
}

/** Settings come first, since they say where secrets go and which model a chat keeps. */
function gooseStages(moving: Moving, home: GooseHome): Stage[] {
  const stage = (kind: Stage['kind'], name: string, moves: Stage['moves']) => ({
    kind,
    name,
    moves,
  });
  const folder = (kind: Stage['kind'], name: string): Stage =>
    stage(kind, name, () => files.folderMoves(moving, home, kind, name));
  return [
    stage('setting', 'config.yaml', () => settings.settingMoves(moving, home)),
    folder('provider', 'custom_providers'),
    stage('secret', 'secrets.yaml', () => settings.secretMoves(moving, home)),
    stage('permission', 'permission.yaml', () => settings.permissionMoves(moving, home)),
    stage('extension', 'config.yaml', () => settings.extensionMoves(moving, home)),
    stage('context', 'skills', () => files.contextMoves(moving, home)),
    stage('memory', 'memory', () => files.memoryMoves(moving, home)),
    folder('recipe', 'recipes'),
    stage('schedule', 'schedule.json', () => files.scheduleMoves(moving, home)),
    stage('chat', 'sessions', () => chatMoves(moving, home.data)),
    stage('other', 'files', () => files.otherMoves(home)),
  ];
}

function planOf(moving: Moving, request: MoveRequest): { sought: string[]; stages: Stage[] } {
  const { source, from, project } = request;
  const { config } = moving.mover;
  if (source === 'goose') {
    const home = gooseHome(config, from);
    // Exports, or the data folder alone, say nothing of the permission mode.
    const isDataOnly = home.config === home.data && !existsSync(join(home.config, 'config.yaml'));
    const stages = gooseStages(moving, home).filter(
      ({ kind }) => !isDataOnly || kind === 'chat' || kind === 'schedule',
    );
    return { sought: [...new Set(Object.values(home))], stages };
  }
  const all = from ? [{ path: resolve(from) }] : serverFiles(config, source, project);
  const stages = all
    .filter(({ path }) => existsSync(path))
    .map((file): Stage => {
      return { kind: 'extension', name: file.path, moves: () => serverMoves(moving.mover, file) };
    });
  return { sought: all.map(({ path }) => path), stages };
}

async function carryOut({ bring, ...item }: Move, dryRun: boolean): Promise<MovedItem> {
  try {
    if (!dryRun) await bring?.();
    return item;
  } catch (error) {
    return { ...item, outcome: 'left', note: messageOf(error) };
  }
}

export async function moveIn(
  mover: Mover,
  actor: Actor,
  request: MoveRequest,
): Promise<MoveReport> {
  requireManaging(actor);
  const { source, dryRun = false } = request;
  const { sought, stages } = planOf({ mover, actor }, request);
  const places = sought.filter(existsSync);
  if (places.length === 0) {
    const where = new Intl.ListFormat('en', { type: 'disjunction' }).format(sought);
    throw new AppError('NOT_FOUND', `There is nothing of ${SOURCE_NAMES[source]} at ${where}.`);
  }
  // A config of ours that cannot be read would leave every item behind for the same cause.
  mover.config.read();
  const items: MovedItem[] = [];
  for (const { kind, name, moves } of stages) {
    try {
      for await (const move of moves()) items.push(await carryOut(move, dryRun));
    } catch (error) {
      items.push({ kind, name, outcome: 'left', note: messageOf(error) });
    }
  }
  if (!dryRun)
    await mover.store.write(actor, async (tx) => {
      await writeMeta(tx, importedKey(source), tx.now);
      const data = { brought: items.filter(({ outcome }) => outcome === 'brought').length };
      await tx.emit({ type: 'import.completed', entityType: 'import', entityId: source, data });
    });
  const shown = items.map((it) => ({ ...it, detail: it.detail && redact(it.detail) }));
  return { source, places, dryRun, items: shown };
}
