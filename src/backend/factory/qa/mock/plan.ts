// Pairs each described operation with the tool that claims to serve it.
import { type Call, callsFor } from './calls.ts';
import type { Case, CatalogEntry, MockJob, OverlayRule } from './contract.ts';
import { type Data, Untestable } from './data.ts';
import type { Documents } from './documents.ts';
import { type Endpoint, type Listed, listEndpoints } from './endpoints.ts';
import type { Schemas } from './schemas.ts';

export interface Planned {
  told: Case;
  endpoint?: Endpoint;
  calls?: Call[];
}

const routeOf = ({ method, path }: Listed | CatalogEntry): string => `${method} ${path}`;

/** The same for `/a/{id}`, `/a/{+id}` and `a/:id`. */
function keyOf({ method, path }: Listed | CatalogEntry): string {
  return `${method} ${path.replace(/^\//, '').replaceAll(/[{}+*:]/g, '')}`;
}

function fixedFor(rules: OverlayRule[], listed: Listed, { operation }: CatalogEntry): Data {
  const snakeCase = listed.operationId.replace(/([a-z\d])([A-Z])/g, '$1_$2').toLowerCase();
  const names = [operation, listed.operationId, snakeCase, routeOf(listed)];
  const applying = rules.filter(({ key, name }) => {
    const shape = new RegExp(`^${key.split('*').map(RegExp.escape).join('.*')}$`);
    return name === operation || names.some((each) => shape.test(each));
  });
  return Object.assign({}, ...applying.map(({ fixed }) => fixed)) as Data;
}

export function plan(documents: Documents, schemas: Schemas, job: MockJob): Planned[] {
  const unclaimed = Map.groupBy(job.catalog, keyOf);
  const mayBeHidden = job.rules.some(({ hide }) => hide);
  const described = listEndpoints(documents).flatMap((listed): Planned[] => {
    const route = routeOf(listed);
    const rivals = unclaimed.get(keyOf(listed)) ?? [];
    const exact = rivals.findIndex(({ path }) => path === listed.path);
    const [entry] = rivals.splice(Math.max(exact, 0), 1);
    try {
      const endpoint = listed.read();
      if (!entry) return mayBeHidden ? [] : [{ told: { route, isMissing: true } }];
      const calls = callsFor(schemas, endpoint, entry, fixedFor(job.rules, listed, entry));
      const { operation, method } = entry;
      const attempts = calls.map(({ args }) => args);
      return [{ told: { route, method, operation, attempts }, endpoint, calls }];
    } catch (error) {
      if (error instanceof Untestable) return [{ told: { route, whyNot: error.message } }];
      throw error;
    }
  });
  const extra = [...unclaimed.values()].flat();
  return [
    ...described,
    ...extra.map((entry): Planned => ({ told: { route: routeOf(entry), isUndescribed: true } })),
  ];
}
