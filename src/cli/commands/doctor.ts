import { plural } from '../../backend/base/plural.ts';
import { Permissions } from '../../backend/agent/permissions.ts';
import { Providers } from '../../backend/agent/providers/providers.ts';
import { readDefaults } from '../../backend/agent/settings.ts';
import { messageOf } from '../../backend/base/errors.ts';
import { VERSION } from '../../backend/base/product.ts';
import { redact } from '../../backend/base/redaction.ts';
import { openBackend } from '../../backend/backend.ts';
import { Config } from '../../backend/config/config.ts';
import type { Extensions } from '../../backend/extensions/extensions.ts';
import { ROLE_SCOPES, SYSTEM } from '../../backend/identity/access.ts';
import type { Secrets } from '../../backend/identity/secrets.ts';
import { findDamage } from '../../backend/store/sqlite.ts';
import { Store } from '../../backend/store/store.ts';
import { isWorkerAlive } from '../../backend/store/worker.ts';
import type { Extension } from '../../contracts/extension.ts';
import type { Actor } from '../../contracts/identity.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

const EXTENSION_TIMEOUT_MS = 60_000;
/** The stored owner is out of reach when the store is what is broken. */
const EXAMINER: Actor = { ...SYSTEM, role: 'owner', scopes: ROLE_SCOPES.owner };

interface Finding {
  status: 'ok' | 'warning' | 'failed';
  detail: string;
}
type Check = Finding & { name: string };

const ok = (detail: string): Finding => ({ status: 'ok', detail });

/** A check fails by throwing. */
export async function check(name: string, look: () => Finding | Promise<Finding>): Promise<Check> {
  try {
    return { name, ...(await look()) };
  } catch (error) {
    return { name, status: 'failed', detail: redact(messageOf(error)) };
  }
}

async function checkStore(config: Config): Promise<Finding> {
  await using store = await Store.open(config);
  const damage = store.kind === 'sqlite' && (await findDamage(store.db));
  if (damage) throw new Error(`${store.place} is damaged: ${damage}`);
  return ok(`${store.place}; ${(await isWorkerAlive(store.db)) ? 'a' : 'no'} worker is running`);
}

function checkConfig(config: Config): Finding {
  const { mode } = readDefaults(config);
  new Permissions(config).levels();
  return ok(`${config.filePath}; mode ${mode}`);
}

async function checkSecrets(secrets: Secrets): Promise<Finding> {
  const place = await secrets.location();
  if (place.kind === 'database') return ok('the database, encrypted');
  return ok(place.kind === 'file' ? `${place.path}, as no keychain is in use` : 'system keychain');
}

export async function checkModel(config: Config, secrets: Secrets): Promise<Finding> {
  const { provider, model } = readDefaults(config);
  if (!provider || !model) {
    const detail = 'None is set up. Choose one in the app, or set GOOSE_PROVIDER and GOOSE_MODEL.';
    return { status: 'warning', detail };
  }
  const { error, models } = await new Providers({ config, secrets }).test(EXAMINER, provider);
  if (error) throw new Error(error);
  if (models.length === 0 || models.some(({ id }) => id === model))
    return ok(`${provider} ${model}`);
  return { status: 'warning', detail: `${provider} answers, but does not list ${model}.` };
}

async function checkExtension(extensions: Extensions, { key }: Extension): Promise<Finding> {
  const visit = { cwd: process.cwd(), signal: AbortSignal.timeout(EXTENSION_TIMEOUT_MS) };
  const { status, error, tools } = await extensions.test(EXAMINER, key, visit);
  if (status !== 'running') throw new Error(error ?? `Its status is ${status}.`);
  return ok(plural(tools.length, 'tool'));
}

async function checkTheRest(): Promise<Check[]> {
  await using backend = await openBackend(process.env);
  const { config, secrets, extensions } = backend;
  const wanted = extensions.list(EXAMINER).filter(({ status }) => status !== 'disabled');
  return await Promise.all([
    check('Secrets', () => checkSecrets(secrets)),
    check('Model', () => checkModel(config, secrets)),
    ...wanted.map((each) =>
      check(`Extension ${each.name}`, () => checkExtension(extensions, each)),
    ),
  ]);
}

export async function doctor(options: OutputOptions): Promise<void> {
  const config = new Config(process.env);
  const checks = [
    await check('GooseFactory', () => ok(`${VERSION} on Node ${process.versions.node}`)),
    await check('Store', () => checkStore(config)),
    await check('Config', () => checkConfig(config)),
  ];
  // The rest all need the store and the config, and would only repeat their fault.
  if (checks.every(({ status }) => status === 'ok')) checks.push(...(await checkTheRest()));
  const isHealthy = checks.every(({ status }) => status !== 'failed');
  const lines = checks.map(({ status, name, detail }) => `${status.padEnd(8)}${name}: ${detail}`);
  printResult(options, { ok: isHealthy, checks }, lines.join('\n'));
  if (!isHealthy) process.exitCode = 1;
}
