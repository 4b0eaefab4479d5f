import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type {
  Extension,
  ExtensionDetail,
  ExtensionInput,
  PromptMessage,
} from '../../contracts/extension.ts';
import type { Actor } from '../../contracts/identity.ts';
import type { ContentBlock, Tool } from '../../contracts/tool.ts';
import { Emitter } from '../base/emitter.ts';
import type { Unsubscribe } from '../base/emitter.ts';
import { AppError, invalid, messageOf } from '../base/errors.ts';
import { inBackground } from '../base/log.ts';
import { redact } from '../base/redaction.ts';
import { expandHome } from '../config/paths.ts';
import { requireChatting, requireManaging } from '../identity/access.ts';
import {
  fixedFolderOf,
  folderHere,
  isConfined,
  requireTrustWithServer,
} from '../identity/confinement.ts';
import { OwnServer } from './app-server.ts';
import { ChatToolbox } from './chat-toolbox.ts';
import { EntryEditor } from './config/editor.ts';
import type { Replacement } from './config/editor.ts';
import { entriesInChat } from './config/entries.ts';
import type { Entry } from './config/entries.ts';
import { Roster } from './config/roster.ts';
import { isRemote, specId } from './config/spec.ts';
import type { RemoteSpec, ServerSpec } from './config/spec.ts';
import { isAllowedConfined, refusalOf } from './confined.ts';
import { describeExtension } from './describe.ts';
import { detailOf } from './detail.ts';
import { Pool } from './pool.ts';
import { Children } from './process/children.ts';
import { SignIns } from './remote/sign-ins.ts';
import { unattended } from './session.ts';
import type { Services, Session } from './session.ts';
import type {
  AppServer,
  OwnExtensions,
  CallContext,
  Toolbox,
  ToolboxOptions,
  ToolboxSource,
} from './toolbox.ts';

/** Where a request's local servers run, and when it is given up. */
export interface Visit {
  cwd?: string;
  signal: AbortSignal;
}

/** The MCP servers of the config: for chats to use, and for a person to manage. */
export class Extensions implements ToolboxSource {
  readonly #services: Services;
  readonly #roster: Roster;
  readonly #editor: EntryEditor;
  readonly #pool: Pool;
  readonly #signIns: SignIns;
  readonly #changed = new Emitter();

  constructor({ config, secrets, builtIns }: Omit<Services, 'children'>) {
    this.#services = { config, secrets, builtIns, children: new Children(config) };
    this.#roster = new Roster(config);
    this.#editor = new EntryEditor(config, secrets);
    this.#signIns = new SignIns(this.#services, (key) => this.#restart(key));
    this.#pool = new Pool(
      this.#services,
      (spec) => this.#roster.wants(spec),
      () => this.#changed.emit(),
    );
    this.#roster.onChange(() => {
      this.#pool.prune();
      this.#changed.emit();
    });
  }

  /** Asks the login shell for its PATH now, so that every server that starts later has it. */
  warmUp(): void {
    inBackground("Reading the login shell's PATH", this.#services.children.searchPath.complete());
  }

  openToolbox(options: ToolboxOptions): Toolbox {
    const cwd = folderHere(this.#services.config.paths, resolve(options.cwd));
    return new ChatToolbox(this.#roster, this.#pool, { ...options, cwd });
  }

  openAppServer(key: string, cwd: string, own: OwnExtensions): AppServer {
    const entry =
      entriesInChat(this.#roster.entries(), own).find((each) => each.key === key) ??
      this.#enabledEntry(key);
    const spec = this.#specIn(cwd, entry);
    const isGuest = !this.#roster.wants(spec);
    return new OwnServer(entry, this.#pool.acquire(spec, this.#folder(cwd), isGuest));
  }

  /** Tells when an entry, a status or a server's lists change. */
  onChange(listener: () => void): Unsubscribe {
    return this.#changed.on(listener);
  }

  async close(): Promise<void> {
    this.#roster.close();
    this.#signIns.close();
    await this.#pool.close();
    this.#services.children.close();
  }

  async listTools(actor: Actor, { cwd, signal }: Visit): Promise<Tool[]> {
    requireChatting(actor);
    using toolbox = this.openToolbox({ cwd: this.#folderOf(actor, cwd) });
    return [...(await toolbox.inventory(signal)).tools];
  }

  /** Given a folder, the enabled ones begin to start in it. */
  list(actor: Actor, cwd?: string): Extension[] {
    requireChatting(actor);
    if (cwd) this.openToolbox({ cwd: this.#folderOf(actor, cwd) })[Symbol.dispose]();
    return this.#roster.entries().map((entry) => this.#describe(entry));
  }

  get(actor: Actor, key: string, signal: AbortSignal): Promise<ExtensionDetail> {
    requireChatting(actor);
    const entry = this.#roster.get(key);
    return detailOf(entry, entry.spec && this.#pool.latest(entry.spec), this.#services, signal);
  }

  async add(actor: Actor, input: ExtensionInput): Promise<Extension> {
    requireTrustWithServer(actor, 'add an extension');
    return this.#describe(this.#roster.get(await this.#editor.save(input)));
  }

  async update(actor: Actor, key: string, input: ExtensionInput): Promise<Extension> {
    requireManaging(actor);
    const old = this.#roster.get(key);
    const entry = this.#roster.get(await this.#editor.save(input, old));
    // With the same entry, only a secret can have changed, and that takes a new start too.
    if (old.spec && entry.spec && specId(old.spec) === specId(entry.spec)) this.#restart(key);
    return this.#describe(entry);
  }

  toggle(actor: Actor, key: string, enabled: boolean): Extension {
    requireManaging(actor);
    this.#editor.setEnabled(this.#roster.get(key), enabled);
    return this.#describe(this.#roster.get(key));
  }

  async remove(actor: Actor, key: string): Promise<void> {
    requireManaging(actor);
    this.#signIns.cancel(key);
    await this.#editor.remove(this.#roster.get(key));
  }

  /** For an install that a person has approved. */
  async replace(replacement: Replacement): Promise<void> {
    this.#signIns.cancel(replacement.key);
    await this.#editor.replace(replacement);
    // Where the entry is as it was, its secrets may not be.
    for (const connection of this.#pool.connections(replacement.key)) {
      if (this.#roster.wants(connection.spec)) connection.restart();
    }
  }

  async test(actor: Actor, key: string, visit: Visit): Promise<ExtensionDetail> {
    requireTrustWithServer(actor, 'test an extension');
    return this.start(key, visit);
  }

  /** Starts it afresh. The status tells how that went, also for one that is turned off. */
  async start(key: string, { cwd, signal }: Visit): Promise<ExtensionDetail> {
    const entry = this.#roster.get(key);
    if (!entry.spec) return detailOf(entry, undefined, this.#services, signal);
    using lease = this.#pool.acquire(entry.spec, this.#folder(cwd));
    const { connection } = lease;
    for (const other of this.#pool.connections(key)) {
      if (other === connection || other.state.error) other.restart();
    }
    await connection.settled(signal);
    const detail = await detailOf(entry, connection, this.#services, signal);
    return { ...detail, status: connection.state.status };
  }

  /** The address to open in a browser, or null if the server lets us in as it is. */
  async signIn(actor: Actor, key: string, signal: AbortSignal): Promise<string | null> {
    requireManaging(actor);
    const spec = this.#remoteSpec(key);
    const refused = this.#pool.connections(key).find(({ state }) => state.challenge);
    using lease = this.#pool.acquire(spec, refused?.cwd ?? this.#folder());
    if (!lease.connection.state.challenge) lease.connection.restart();
    await lease.connection.settled(signal);
    const { challenge, error } = lease.connection.state;
    if (challenge) return await this.#signIns.begin(spec, challenge).catch(unavailable);
    return error ? unavailable(error) : null;
  }

  async signOut(actor: Actor, key: string): Promise<void> {
    requireManaging(actor);
    await this.#signIns.forget(this.#remoteSpec(key));
  }

  getPrompt(
    actor: Actor,
    key: string,
    prompt: { name: string; arguments?: Record<string, string> },
    visit: Visit,
  ): Promise<PromptMessage[]> {
    return this.#ask(actor, key, visit, (session, context) =>
      session.getPrompt(prompt.name, prompt.arguments ?? {}, context),
    );
  }

  readResource(actor: Actor, key: string, uri: string, visit: Visit): Promise<ContentBlock[]> {
    return this.#ask(actor, key, visit, (session, context) => session.readResource(uri, context));
  }

  async #ask<Value>(
    actor: Actor,
    key: string,
    { cwd, signal }: Visit,
    request: (session: Session, context: CallContext) => Promise<Value>,
  ): Promise<Value> {
    requireChatting(actor);
    const entry = this.#enabledEntry(key);
    const folder = this.#folderOf(actor, cwd);
    using lease = this.#pool.acquire(this.#specIn(folder, entry), folder);
    return await lease.connection
      .use(signal, (session) => request(session, unattended(signal)))
      .catch((error: unknown) => unavailable(`${entry.name}: ${messageOf(error)}`));
  }

  #enabledEntry(key: string): Entry {
    const entry = this.#roster.get(key);
    if (entry.enabled) return entry;
    throw new AppError('CONFLICT', `${entry.name} is turned off.`);
  }

  #describe(entry: Entry): Extension {
    return describeExtension(entry, entry.spec && this.#pool.latest(entry.spec)?.state);
  }

  #restart(key: string): void {
    for (const connection of this.#pool.connections(key)) connection.restart();
    this.#changed.emit();
  }

  #remoteSpec(key: string): RemoteSpec {
    const entry = this.#roster.get(key);
    const spec = usableSpec(entry);
    if (isRemote(spec)) return spec;
    throw new AppError('CONFLICT', `${entry.name} runs on this computer, and has no sign-in.`);
  }

  #specIn(folder: string, entry: Entry): ServerSpec {
    const spec = usableSpec(entry);
    if (!isConfined(folder) || isAllowedConfined(spec, this.#roster.entries())) return spec;
    throw refusalOf(spec);
  }

  #folderOf(actor: Actor, cwd?: string): string {
    return fixedFolderOf(this.#services.config.paths, actor) ?? this.#folder(cwd);
  }

  #folder(cwd = '~'): string {
    const { paths } = this.#services.config;
    const folder = folderHere(paths, resolve(paths.home, expandHome(cwd, paths.home)));
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return folder;
    throw invalid('cwd', `The folder ${folder} does not exist.`);
  }
}

function usableSpec({ name, spec, problem }: Entry): ServerSpec {
  if (spec) return spec;
  throw new AppError('CONFLICT', `${name}: ${problem}`);
}

function unavailable(error: unknown): never {
  throw new AppError('SERVICE_UNAVAILABLE', redact(messageOf(error)));
}
