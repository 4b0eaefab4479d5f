import type { Api, Definitions, Group, Operation } from '../types.ts';

export interface Entry {
  group: string;
  operation: Operation;
}

async function entriesOf(groups: Group[]): Promise<Entry[]> {
  const loaded = groups.map(async ({ name, load }) =>
    (await load()).operations.map((operation) => ({ group: name, operation })),
  );
  return (await Promise.all(loaded)).flat();
}

/** The API's operations, whose modules load on first use. */
export class Catalog {
  readonly api: Api;
  #byId: Promise<Map<string, Entry>> | undefined;

  constructor(api: Api) {
    this.api = api;
  }

  #all(): Promise<Map<string, Entry>> {
    return (this.#byId ??= entriesOf(this.api.groups).then(
      (entries) => new Map(entries.map((entry) => [entry.operation.id, entry])),
    ));
  }

  /** Hidden ones too. */
  async find(id: string): Promise<Entry | undefined> {
    return (await this.#all()).get(id);
  }

  async visible(): Promise<Entry[]> {
    return [...(await this.#all()).values()].filter(({ operation }) => !operation.hidden);
  }

  /** The operations that are tools of their own. */
  async listed(): Promise<Entry[]> {
    const { tools, pinned, groups } = this.api;
    if (tools === 'all') return this.visible();
    const names = Object.values(pinned);
    const entries = await entriesOf(groups.filter(({ name }) => names.includes(name)));
    return entries.filter(({ operation }) => Object.hasOwn(pinned, operation.id));
  }

  async definitions(): Promise<Definitions> {
    return (await this.api.loadSchemas()).schemas;
  }
}
