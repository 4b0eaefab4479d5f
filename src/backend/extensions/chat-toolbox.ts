import { isDeepStrictEqual } from 'node:util';
import type { JsonObject } from '../../contracts/common.ts';
import type { ContentBlock, Tool, ToolPreview, ToolResult } from '../../contracts/tool.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import { messageOf } from '../base/errors.ts';
import { redact } from '../base/redaction.ts';
import { isConfined } from '../identity/confinement.ts';
import { entriesInChat } from './config/entries.ts';
import type { Roster, RosterView } from './config/roster.ts';
import { isRemote, specId, specOfChatServer } from './config/spec.ts';
import type { ServerSpec } from './config/spec.ts';
import { isAllowedConfined, refusalOf } from './confined.ts';
import type { ConnectionState } from './connection.ts';
import { inventoryOf } from './inventory.ts';
import type { Lease, Pool } from './pool.ts';
import { callResourceTool, RESOURCE_TOOLS } from './resource-tools.ts';
import type { CallContext, Inventory, OwnExtensions, Toolbox, ToolboxOptions } from './toolbox.ts';
import { unlessAborted } from './waiting.ts';

interface Member {
  lease: Lease;
  guest: boolean;
  availableTools: readonly string[];
}

function withOrigin(spec: ServerSpec, { entries }: RosterView): ServerSpec {
  if (!isRemote(spec)) return spec;
  const isConfigured = entries.some((entry) => entry.spec && specId(entry.spec) === specId(spec));
  return isConfigured ? spec : { ...spec, isFromUser: true };
}

export class ChatToolbox implements Toolbox {
  readonly #roster: Roster;
  readonly #pool: Pool;
  readonly #cwd: string;
  readonly #guests: Map<string, ServerSpec>;
  readonly #stopFollowing: Unsubscribe;
  #own: OwnExtensions = {};
  #view: RosterView | undefined;
  #members = new Map<string, Member>();
  #problems: Inventory['failures'] = [];
  #last: { states: ConnectionState[]; inventory: Inventory } | undefined;
  #disposed = false;

  constructor(roster: Roster, pool: Pool, { cwd, servers = [], own = {} }: ToolboxOptions) {
    this.#roster = roster;
    this.#pool = pool;
    this.#cwd = cwd;
    this.#guests = new Map(servers.map(specOfChatServer).map((spec) => [spec.key, spec]));
    this.#stopFollowing = roster.onChange(() => this.#follow());
    this.#own = own;
    this.#follow();
  }

  follow(own: OwnExtensions): void {
    if (isDeepStrictEqual(own, this.#own)) return;
    this.#own = own;
    this.#view = undefined;
    this.#follow();
  }

  async inventory(signal: AbortSignal): Promise<Inventory> {
    for (;;) {
      this.#follow();
      const pending = [...this.#members.values()].map(({ lease }) => lease.connection.pending());
      if (!pending.some(Boolean)) return this.#snapshot();
      await unlessAborted(Promise.all(pending), signal);
    }
  }

  async briefings(): Promise<string[]> {
    const members = [...this.#members.values()];
    const texts = await Promise.all(members.map(({ lease }) => lease.connection.briefing()));
    return texts.filter(Boolean);
  }

  async call(tool: Tool, input: JsonObject, context: CallContext): Promise<ToolResult> {
    try {
      context.signal.throwIfAborted();
      const result = await this.#call(tool, input, context);
      // Servers quote the key that was refused. Other results stay exact, for the model to edit.
      return result.isError ? { ...result, content: result.content.map(redactBlock) } : result;
    } catch (error) {
      context.signal.throwIfAborted();
      const text = redact(`The call to ${tool.extension} failed: ${messageOf(error)}`);
      return { content: [{ type: 'text', text }], isError: true };
    }
  }

  async preview(tool: Tool, input: JsonObject): Promise<ToolPreview | undefined> {
    const connection = this.#members.get(tool.extension)?.lease.connection;
    // A call that cannot be previewed is shown by its arguments, and says why when it runs.
    return connection?.preview(tool.name, input).catch(() => undefined);
  }

  [Symbol.dispose](): void {
    this.#disposed = true;
    this.#stopFollowing();
    // A client's own servers go when it does.
    for (const key of this.#guests.keys()) this.#members.get(key)?.lease.dismiss();
    this.#replaceMembers(new Map());
  }

  async #call(tool: Tool, input: JsonObject, context: CallContext): Promise<ToolResult> {
    const member = this.#members.get(tool.extension);
    if (RESOURCE_TOOLS.some(({ id }) => id === tool.id)) {
      const connections = [...this.#members.values()].map(({ lease }) => lease.connection);
      const offering = connections.filter(({ state }) => state.catalog?.hasResources);
      return callResourceTool(tool.name, input, offering, context);
    }
    if (!member) throw new Error('The extension was turned off or removed.');
    // A hold of its own lets the call finish if the config changes meanwhile.
    using held = this.#pool.acquire(member.lease.connection.spec, this.#cwd, member.guest);
    return await held.connection.use(context.signal, (session) =>
      session.callTool(tool.name, input, context),
    );
  }

  #follow(): void {
    const view = this.#roster.view();
    if (view === this.#view || this.#disposed) return;
    this.#view = view;
    const members = new Map<string, Member>();
    const problems = view.problem ? [{ extension: 'config.yaml', message: view.problem }] : [];
    const join = (spec: ServerSpec, guest: boolean, availableTools: string[]): void => {
      if (isConfined(this.#cwd) && !isAllowedConfined(spec, view.entries)) {
        // Built-ins are on by default, so their absence is no fault.
        if (spec.type !== 'builtin')
          problems.push({ extension: spec.key, message: refusalOf(spec).message });
        return;
      }
      const lease = this.#pool.acquire(withOrigin(spec, view), this.#cwd, guest);
      members.set(spec.key, { lease, guest, availableTools });
    };
    for (const { key, spec, problem, quiet, availableTools } of entriesInChat(
      view.entries,
      this.#own,
    )) {
      if (this.#guests.has(key)) continue;
      if (spec) join(spec, !this.#roster.wants(spec), availableTools);
      else if (problem && !quiet) problems.push({ extension: key, message: problem });
    }
    for (const spec of this.#guests.values()) join(spec, true, []);
    this.#problems = problems;
    this.#replaceMembers(members);
    for (const { lease } of members.values()) lease.connection.wake();
  }

  #replaceMembers(members: Map<string, Member>): void {
    const old = this.#members;
    this.#members = members;
    if (this.#last) this.#last.states = [];
    for (const { lease } of old.values()) lease[Symbol.dispose]();
  }

  #snapshot(): Inventory {
    const offers = [...this.#members].map(([key, { lease, availableTools }]) => ({
      key,
      availableTools,
      state: lease.connection.state,
    }));
    const states = offers.map(({ state }) => state);
    const last = this.#last;
    if (last?.states.length && states.every((state, index) => state === last.states[index])) {
      return last.inventory;
    }
    const fresh = inventoryOf(offers, this.#problems);
    // A restart, or an edit elsewhere in the file, changes nothing that the model sees.
    const same = last && JSON.stringify(last.inventory) === JSON.stringify(fresh);
    this.#last = { states, inventory: same ? last.inventory : fresh };
    return this.#last.inventory;
  }
}

function redactBlock(block: ContentBlock): ContentBlock {
  return block.type === 'text' ? { ...block, text: redact(block.text) } : block;
}
