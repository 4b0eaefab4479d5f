import type { Compilable, CompiledQuery } from 'kysely';
import type { Db } from './schema.ts';

/** Stands for an argument while the query is built. */
const PLACE = /^\0argument (\d)$/;

/**
 * For the queries of every step of a turn, which take longer to build than to run. `build` runs
 * once for each kind of database, so it may only pass its arguments on.
 */
export function prepared<Args extends (string | number)[], Row>(
  build: (db: Db, ...args: Args) => Compilable<Row>,
): (db: Db, ...args: Args) => Promise<Row[]> {
  const byDialect = new Map<unknown, { query: CompiledQuery<Row>; places: number[] }>();
  return async (db, ...args) => {
    const dialect = db.getExecutor().adapter.constructor;
    let built = byDialect.get(dialect);
    if (!built) {
      const query = build(db, ...(args.map((_, at) => `\0argument ${at}`) as Args)).compile();
      const places = query.parameters.map((value) => Number(PLACE.exec(String(value))?.[1] ?? -1));
      byDialect.set(dialect, (built = { query, places }));
    }
    const { query, places } = built;
    const parameters = query.parameters.map((value, at) => args[places[at] ?? -1] ?? value);
    return (await db.executeQuery<Row>({ ...query, parameters })).rows;
  };
}
