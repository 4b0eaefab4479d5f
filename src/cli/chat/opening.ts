// Finds or makes the chat that the flags describe.
import { resolve } from 'node:path';
import { changeChat, setupOf } from '../../backend/agent/chats/chat-records.ts';
import { createChat, updateChat } from '../../backend/agent/chats/chats.ts';
import { forkChat } from '../../backend/agent/chats/fork.ts';
import { actOnChat } from '../../backend/agent/chats/sending.ts';
import { isFolder } from '../../backend/agent/folders.ts';
import type { RecipeLaunch } from '../../backend/agent/recipes/launch.ts';
import { readDefaults, savedModel } from '../../backend/agent/settings.ts';
import { invalid, parseInput } from '../../backend/base/errors.ts';
import type { Config } from '../../backend/config/config.ts';
import type { Risk, Verification } from '../../contracts/acceptance.ts';
import type { ChatSetup } from '../../contracts/chat-setup.ts';
import { ChatSettings } from '../../contracts/chat.ts';
import type { Chat } from '../../contracts/chat.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote } from '../output.ts';
import { withExtensions } from './extension-flags.ts';
import type { ExtensionFlags } from './extension-flags.ts';
import { findChat, idIn } from './finding.ts';
import type { Desk, Naming } from './finding.ts';

export interface ChatFlags extends Naming, ExtensionFlags {
  resume?: boolean;
  fork?: boolean;
  system?: string;
  provider?: string;
  model?: string;
  maxTurns?: number;
  maxToolRepetitions?: number;
  /** False with `--no-profile`. */
  profile?: boolean;
  /** False with `--no-session`. */
  session?: boolean;
  accept?: string;
  testCommand?: string;
  risk?: Risk;
  evidence?: string;
  container?: string;
  interactive?: boolean;
  debug?: boolean;
}

function refuseStrayFlags(flags: ChatFlags, hasProfile: boolean): void {
  if (!flags.resume && (idIn(flags) !== undefined || flags.fork)) {
    throw invalid('resume', `${flags.fork ? '--fork' : '--session-id'} needs --resume.`);
  }
  if (!hasProfile && (flags.testCommand ?? flags.risk ?? flags.evidence) !== undefined) {
    throw invalid('accept', '--test-command, --risk and --evidence need --accept.');
  }
  if (flags.container !== undefined) {
    const advice = "Start a server there with --with-extension 'docker exec -i ID COMMAND'";
    throw invalid('container', `--container is not supported. ${advice}.`);
  }
}

/** With the same profile and command, a chat stays bound by its run so far. */
function verificationOf(flags: ChatFlags, earlier?: Verification): Verification | undefined {
  const profile = flags.accept ?? earlier?.profile;
  if (profile === undefined) return undefined;
  const isSame =
    earlier?.profile === profile && [undefined, earlier.testCommand].includes(flags.testCommand);
  const kept = isSame ? earlier : { profile, since: new Date().toISOString() };
  return {
    ...kept,
    testCommand: flags.testCommand ?? kept.testCommand,
    risk: flags.risk ?? kept.risk,
    evidenceFolder: flags.evidence ? resolve(flags.evidence) : kept.evidenceFolder,
  };
}

export function setupWith(config: Config, earlier: ChatSetup, flags: ChatFlags): ChatSetup {
  const { system = '', profile } = flags;
  const { instructions = '' } = earlier;
  return {
    ...earlier,
    instructions: instructions.includes(system)
      ? instructions
      : `${instructions}\n\n${system}`.trim(),
    extensions: withExtensions(config, earlier.extensions ?? [], flags),
    ownExtensionsOnly: profile === false || earlier.ownExtensionsOnly,
    maxTurns: flags.maxTurns ?? earlier.maxTurns,
    maxToolRepetitions: flags.maxToolRepetitions ?? earlier.maxToolRepetitions,
    verify: verificationOf(flags, earlier.verify),
  };
}

export function changeSetup(
  { backend, owner }: Desk,
  chatId: string,
  change: (setup: ChatSetup) => ChatSetup,
): Promise<Chat> {
  return actOnChat(backend, owner, chatId, (tx, chat) =>
    changeChat(tx, chatId, { setup: JSON.stringify(change(setupOf(chat))) }),
  );
}

/** A provider without a model takes the one that is saved for it, or else the usual one. */
export function modelChoice(
  config: Config,
  { provider, model }: Pick<ChatFlags, 'provider' | 'model'>,
): ChatSettings {
  if (!provider) return model ? { model } : {};
  const chosen = model ?? savedModel(config, provider) ?? readDefaults(config).model;
  return chosen ? { provider, model: chosen } : { provider };
}

/** A wrong profile stops the command before it makes a chat. */
async function checkProfile({ paths }: Config, verify?: Verification): Promise<void> {
  if (!verify || verify.brief) return;
  const { loadProfile } = await import('../../backend/acceptance/profile.ts');
  loadProfile(verify.profile, { cwd: process.cwd(), paths }, verify.testCommand);
}

async function resume(desk: Desk, flags: ChatFlags, launch?: RecipeLaunch): Promise<Chat> {
  const { backend, owner } = desk;
  const { config } = backend;
  const found = await findChat(desk, flags);
  // An agent could otherwise loosen the mode or the profile of its own chat, or of the person's.
  if (!flags.fork && (found.status !== 'idle' || found.origin !== 'cli')) {
    refuseUnderAgent('--resume of this chat');
  }
  const chat = flags.fork ? await forkChat(backend, owner, found.id) : found;
  // A script works where it is run. A person goes back to where they were.
  const stays = chat.status !== 'idle' || (flags.interactive && isFolder(chat.cwd));
  const cwd = stays ? chat.cwd : process.cwd();
  if (cwd !== chat.cwd) printNote(`This chat was in ${chat.cwd}, and goes on in ${cwd}.`);
  const mode = config.env.GOOSE_MODE ? readDefaults(config).mode : chat.mode;
  const model = { ...launch?.model, ...modelChoice(config, flags) };
  await updateChat(backend, owner, chat.id, { cwd, mode, ...model });
  return changeSetup(desk, chat.id, (setup) =>
    setupWith(config, { ...setup, ...launch?.setup }, flags),
  );
}

export async function openChat(desk: Desk, flags: ChatFlags, launch?: RecipeLaunch): Promise<Chat> {
  const { backend, owner } = desk;
  const { config } = backend;
  const setup = setupWith(config, launch?.setup ?? {}, flags);
  refuseStrayFlags(flags, setup.verify !== undefined);
  if (flags.resume) return resume(desk, flags, launch);
  await checkProfile(config, setup.verify);
  const settings = parseInput(ChatSettings, {
    title: flags.name ?? launch?.title,
    cwd: process.cwd(),
    ...launch?.model,
    ...modelChoice(config, flags),
  });
  const options = { origin: 'cli', setup, hidden: flags.session === false } as const;
  return createChat(backend, owner, settings, options);
}
