// Goose's config, secrets, extensions and permissions.
import { join, relative } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Mode, MODE_LABELS } from '../../../contracts/permission.ts';
import { isWithin } from '../../base/files.ts';
import { shorten } from '../../base/text.ts';
import { unreadable } from '../../config/documents.ts';
import { isYamlMap, setInDocument, YamlFile } from '../../config/yaml-file.ts';
import type { YamlMap } from '../../config/yaml-file.ts';
import { entryOf } from '../../extensions/config/entries.ts';
import { isRemote } from '../../extensions/config/spec.ts';
import { ownSecretName } from '../../extensions/config/variables.ts';
import { namesSecret } from '../../extensions/process/environment.ts';
import { Permissions } from '../permissions.ts';
import type { ProviderDefinition } from '../providers/definition.ts';
import { Registry } from '../providers/registry.ts';
import { extensionMove } from './extension-moves.ts';
import { bringUnlessHere, compared, left } from './move.ts';
import type { Move, Moving } from './move.ts';
import type { GooseHome } from './places.ts';

const MODEL_KEYS = ['active_provider', 'providers', 'GOOSE_PROVIDER', 'GOOSE_MODEL'];
const MOVED_APART = new Set([...MODEL_KEYS, 'extensions', 'GOOSE_MODE']);
/** They are about Goose's own terminal, tunnel and reporting. */
const NOT_OURS = /^(GOOSE_(CLI|TELEMETRY|PROMPT_EDITOR)|OTEL_|LANGFUSE_|tunnel_|experiments$)/i;
/** What older files name as one tool. */
const FORMER_TOOLS = new Map([['text_editor', ['write', 'edit']]]);

function configOf(home: GooseHome): YamlMap {
  return new YamlFile(join(home.config, 'config.yaml')).read();
}

function modelIn(file: YamlMap): { provider?: string; model?: string } {
  const provider = file.active_provider ?? file.GOOSE_PROVIDER;
  if (!provider) return {};
  const saved = isYamlMap(file.providers) ? file.providers[String(provider)] : undefined;
  const model = (isYamlMap(saved) && saved.model) || file.GOOSE_MODEL;
  return { provider: String(provider), model: model ? String(model) : undefined };
}

/** With Goose's custom ones, which may not be here yet. */
function providerNamed(home: GooseHome, id: string | undefined): ProviderDefinition | undefined {
  return new Registry(home.config).all().find((each) => each.id === id);
}

function modelMove({ mover: { config } }: Moving, home: GooseHome, theirs: YamlMap): Move[] {
  const chosen = modelIn(theirs);
  if (!chosen.provider) return [];
  const detail = `${chosen.provider} ${chosen.model ?? ''}`.trim();
  const subject = { kind: 'setting', name: 'Model', detail } as const;
  if (!providerNamed(home, chosen.provider)) {
    return [left(subject, `GooseFactory has no provider ${chosen.provider}. Choose another.`)];
  }
  const ours = modelIn(config.read());
  const here = compared(ours.provider, () => isDeepStrictEqual(ours, chosen));
  const bring = (): void =>
    config.edit((document) => {
      const saved = Object.entries(isYamlMap(theirs.providers) ? theirs.providers : {});
      for (const [id, entry] of saved) {
        if (!document.hasIn(['providers', id])) setInDocument(document, ['providers', id], entry);
      }
      setInDocument(document, ['active_provider'], chosen.provider);
      const path = ['providers', chosen.provider ?? '', 'model'];
      if (chosen.model) setInDocument(document, path, chosen.model);
    });
  return [bringUnlessHere(subject, here, bring)];
}

function keyMove(
  { mover: { config } }: Moving,
  key: string,
  value: unknown,
  shown?: Partial<Move>,
) {
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  const detail = namesSecret(key) ? undefined : shorten(text, 120);
  const ours = config.read()[key];
  return bringUnlessHere(
    { kind: 'setting', name: key, detail, ...shown },
    compared(ours, () => isDeepStrictEqual(ours, value)),
    () => config.edit((document) => setInDocument(document, [key], value)),
  );
}

/** Goose's default is auto, and ours is not. */
function modeMove(moving: Moving, theirs: YamlMap): Move {
  const written = String(theirs.GOOSE_MODE ?? 'auto');
  const mode = Mode.safeParse(written.toLowerCase()).data;
  const name = 'Permission mode';
  if (!mode) return left({ kind: 'setting', name }, `"${written}" is no mode.`);
  const note = mode === 'auto' ? 'As in Goose, tools run without asking.' : undefined;
  return keyMove(moving, 'GOOSE_MODE', mode, { name, detail: MODE_LABELS[mode].name, note });
}

function withOurRecipes({ mover }: Moving, home: GooseHome, commands: unknown): unknown {
  if (!Array.isArray(commands)) return commands;
  return commands.map((each: unknown) => {
    const path = isYamlMap(each) && String(each.recipe_path);
    if (!path || !isWithin(join(home.config, 'recipes'), path)) return each;
    return { ...each, recipe_path: join(mover.config.paths.config, relative(home.config, path)) };
  });
}

export function* settingMoves(moving: Moving, home: GooseHome): Generator<Move> {
  const theirs = configOf(home);
  yield* modelMove(moving, home, theirs);
  yield modeMove(moving, theirs);
  for (const [name, value] of Object.entries(theirs)) {
    if (MOVED_APART.has(name) || value === null) continue;
    const subject = { kind: 'setting', name } as const;
    if (NOT_OURS.test(name)) yield left(subject, 'GooseFactory has no such setting.');
    else if (/_(API_KEY|TOKEN)$/.test(name)) yield left(subject, 'Goose reads no key from here.');
    else if (name !== 'slash_commands') yield keyMove(moving, name, value);
    else yield keyMove(moving, name, withOurRecipes(moving, home, value), { detail: undefined });
  }
}

function extensionsIn(home: GooseHome): [string, unknown][] {
  const listed = configOf(home).extensions ?? {};
  if (isYamlMap(listed)) return Object.entries(listed);
  throw unreadable(join(home.config, 'config.yaml'), '"extensions" is not a map');
}

export function* extensionMoves({ mover }: Moving, home: GooseHome): Generator<Move> {
  for (const [name, written] of extensionsIn(home)) {
    const given = isYamlMap(written) ? written : {};
    // Goose skips an entry without `enabled`.
    const enabled = given.enabled ?? false;
    if (given.type !== 'builtin' && given.type !== 'platform') {
      yield extensionMove(mover, { name, fields: { ...given, enabled } });
      continue;
    }
    const entry = entryOf(name, given);
    if (entry.spec) {
      const { available_tools, timeout } = given;
      const fields = { enabled, type: 'builtin', name: entry.key, available_tools, timeout };
      yield extensionMove(mover, { name, fields });
    } else if (enabled && entry.key !== 'analyze') {
      // The one tool of `analyze` is among ours of `developer`.
      const subject = {
        kind: 'extension',
        name: String(given.display_name ?? entry.name),
      } as const;
      yield left(subject, 'GooseFactory has no such built-in.');
    }
  }
}

/** The secrets that the model and the extensions need, each with who needs it. */
function* neededSecrets(home: GooseHome): Generator<[name: string, user: string, own?: string]> {
  const provider = providerNamed(home, modelIn(configOf(home)).provider);
  const keys = provider?.fields.filter(({ kind, required }) => kind === 'secret' && required);
  for (const { name } of keys ?? []) yield [name, provider?.name ?? ''];
  for (const [fileKey, written] of extensionsIn(home)) {
    const { spec, enabled, key, name: user } = entryOf(fileKey, written);
    if (!spec || !enabled) continue;
    const names = [...spec.envKeys, ...(isRemote(spec) ? [spec.clientSecretKey ?? []] : [])].flat();
    for (const name of names)
      if (!(name in spec.envs)) yield [name, user, ownSecretName(key, name)];
  }
}

export async function* secretMoves({ mover }: Moving, home: GooseHome): AsyncGenerator<Move> {
  const { config, secrets } = mover;
  const theirs = new YamlFile(join(home.config, 'secrets.yaml')).read();
  for (const [name, written] of Object.entries(theirs)) {
    if (written === null || written === '') continue;
    const subject = { kind: 'secret', name } as const;
    if (typeof written === 'object') {
      yield left(subject, 'A sign-in belongs to Goose. Sign in again on the Extensions page.');
      continue;
    }
    // The environment of this command may not be that of the app, so only what is stored counts.
    const [value, ours] = [String(written), await secrets.stored(name)];
    const here = compared(ours, () => ours === value);
    yield bringUnlessHere(subject, here, () => secrets.set(name, value));
  }
  for (const [name, user, own] of neededSecrets(home)) {
    if (theirs[name] || config.env[name] || secrets.sourceOf(name)) continue;
    if (own && secrets.sourceOf(own)) continue;
    const advice = `${user} needs it. It is not in Goose's files, and its keychain is not read, so enter it again.`;
    yield left({ kind: 'secret', name }, advice);
  }
}

export function* permissionMoves({ mover, actor }: Moving, home: GooseHome): Generator<Move> {
  const { permissions } = mover;
  const theirs = new Permissions({ paths: home }).levels();
  for (const [written, level] of theirs) {
    const successors = FORMER_TOOLS.get(written)?.filter((name) => !theirs.has(name));
    for (const name of successors ?? [written]) {
      const ours = permissions.levels().get(name);
      const note = level === 'deny' ? 'Unlike in Goose, this holds in Auto mode too.' : undefined;
      yield bringUnlessHere(
        { kind: 'permission', name, detail: level, note },
        compared(ours, () => ours === level),
        () => void permissions.set(actor, name, level),
      );
    }
  }
}
