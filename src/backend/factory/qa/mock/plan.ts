// Pairs each described operation with the tool that claims to serve it.
import { type Call, callsFor } from './calls.ts';
import type { Case, CatalogEntry, MockJob, OverlayRule } from './contract.ts';
import { type Data, Untestable } from './data.ts';
import type { Documents } from './documents.ts';
import type { Listed } from './endpoints.ts';
import { type Arrived, problemsOf } from './judge.ts';
import { sampleOf } from './samples.ts';
import { Schemas } from './schemas.ts';

export interface Verdict {
  problems: string[];
  answer?: unknown;
}

export interface Planned {
  told: Case;
  serve?(request: Arrived, attempt: number): Promise<Verdict>;
}

const RESPONSE = { optionalLevels: 2, isResponse: true };

const routeOf = ({ method, path }: Listed | CatalogEntry): string => `${method} ${path}`;

/** The same for `/a/{id}`, `/a/{+id}` and `a/:id`. */
function keyOf({ method, path }: Listed | CatalogEntry): string {
  return `${method} ${path.replace(/^\//, '').replaceAll(/[{}+*:]/g, '')}`;
}

/** `described` are the names that the description has for the operation. */
export function fixedFor(
  rules: OverlayRule[],
  described: string[],
  { operation }: CatalogEntry,
): Data {
  const snakeCase = (name: string): string =>
    name
      .replace(/([a-z\d])([A-Z])/g, '$1_$2')
      .replace(/\W+/g, '_')
      .toLowerCase();
  const names = [operation, ...described, ...described.map(snakeCase)];
  const applying = rules.filter(({ key, name }) => {
    const shape = new RegExp(`^${key.split('*').map(RegExp.escape).join('.*')}$`);
    return name === operation || names.some((each) => shape.test(each));
  });
  return Object.assign({}, ...applying.map(({ fixed }) => fixed)) as Data;
}

export function planRequests(documents: Documents, endpoints: Listed[], job: MockJob): Planned[] {
  const schemas = new Schemas(documents);
  const unclaimed = Map.groupBy(job.catalog, keyOf);
  const mayBeHidden = job.rules.some(({ hide }) => hide);
  const described = endpoints.flatMap((listed): Planned[] => {
    const route = routeOf(listed);
    const rivals = unclaimed.get(keyOf(listed)) ?? [];
    const exact = rivals.findIndex(({ path }) => path === listed.path);
    const [entry] = rivals.splice(Math.max(exact, 0), 1);
    try {
      const endpoint = listed.read();
      if (!entry) return mayBeHidden ? [] : [{ told: { route, isMissing: true } }];
      const calls = callsFor(
        schemas,
        endpoint,
        entry,
        fixedFor(job.rules, [listed.operationId, route], entry),
      );
      const { operation, method } = entry;
      const attempts = calls.map(({ args }) => args);
      const { responseSchema } = endpoint;
      const serve = async (request: Arrived, attempt: number): Promise<Verdict> => ({
        problems: await problemsOf(schemas, endpoint, calls[attempt] as Call, request),
        answer: responseSchema && sampleOf(schemas, schemas.read(responseSchema), RESPONSE),
      });
      return [{ told: { route, method, operation, attempts }, serve }];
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
