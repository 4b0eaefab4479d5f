// The credentials and settings with which a built server calls its API.
import type { Actor } from '../../../contracts/identity.ts';
import { invalid } from '../../base/errors.ts';
import { checkVariable } from '../../extensions/links/barred-variables.ts';
import { requireManaging } from '../../identity/access.ts';
import type { Db } from '../../store/schema.ts';
import { findBuild } from '../assets/builds.ts';
import type { Build } from '../assets/builds.ts';
import type { Factory } from '../factory.ts';
import { EXAMPLE_SPEC, existingUrl } from '../pipelines/config.ts';
import type { PipelineRow } from '../pipelines/records.ts';
import type { LiveAccess } from '../qa/bench.ts';

type Vault = Pick<Factory, 'store' | 'secrets'>;

function secretName(pipelineId: string, name: string): string {
  return `SERVER_${pipelineId.replaceAll('-', '').toUpperCase()}_${name}`;
}

export function variableRows(
  db: Db,
  pipelineId: string,
): Promise<{ name: string; origin: string | null; changedAt: string }[]> {
  return db
    .selectFrom('serverVariables')
    .select(['name', 'origin', 'changedAt'])
    .where('pipelineId', '=', pipelineId)
    .orderBy('name')
    .execute();
}

/** It changes when any variable does. */
export async function variablesStamp(db: Db, pipelineId: string): Promise<string> {
  return (await variableRows(db, pipelineId)).map(({ name, changedAt }) => name + changedAt).join();
}

export async function readVariables(
  { store, secrets }: Vault,
  pipelineId: string,
): Promise<Record<string, string>> {
  const variables: Record<string, string> = {};
  for (const { name } of await variableRows(store.db, pipelineId)) {
    const value = await secrets.get(secretName(pipelineId, name));
    if (value !== undefined) variables[name] = value;
  }
  return variables;
}

function originOf(row: PipelineRow, build: Build | undefined): string | null {
  return (
    URL.parse(existingUrl(row.config) ?? build?.facts.baseUrl ?? row.config.baseUrl ?? '')
      ?.origin ?? null
  );
}

export async function setVariables(
  { store, secrets }: Vault,
  actor: Actor,
  row: PipelineRow,
  values: Record<string, string | null>,
): Promise<void> {
  requireManaging(actor);
  const names = Object.keys(values);
  for (const name of names) {
    if (!/^[A-Za-z_]\w*$/.test(name)) throw invalid('values', `${name} is no name for a variable.`);
    checkVariable(name);
  }
  for (const [name, value] of Object.entries(values)) {
    await (value?.trim()
      ? secrets.set(secretName(row.id, name), value.trim())
      : secrets.delete(secretName(row.id, name)));
  }
  const pipelineId = row.id;
  const origin = originOf(row, await findBuild(store.db, row.buildId));
  await store.write(actor, async (tx) => {
    for (const [name, value] of Object.entries(values)) {
      await tx.db
        .deleteFrom('serverVariables')
        .where((where) => where.and({ pipelineId, name }))
        .execute();
      if (value?.trim())
        await tx.db
          .insertInto('serverVariables')
          .values({ pipelineId, name, origin, changedAt: tx.now })
          .execute();
    }
    await tx.emit({
      type: 'server.variables_changed',
      entityType: 'pipeline',
      entityId: pipelineId,
      pipelineId,
      data: { pipelineId, names },
    });
  });
}

/** Tests run before any review, so credentials go only to the address that they were given for. */
export async function liveAccess(
  factory: Factory,
  row: PipelineRow,
  build?: Build,
): Promise<LiveAccess> {
  const variables = await readVariables(factory, row.id);
  if (row.config.spec === EXAMPLE_SPEC && !row.config.baseUrl) {
    return { variables: { API_BASE_URL: await factory.supervisor.exampleApi() } };
  }
  const rows = await variableRows(factory.store.db, row.id);
  if (rows.length === 0) return { whyNot: 'No credentials are set for this server.' };
  const origin = originOf(row, build);
  if (rows.every((each) => each.origin === origin)) return { variables };
  return {
    whyNot: `Its credentials were not given for ${origin ?? 'this address'}. Set them again to allow that.`,
  };
}
