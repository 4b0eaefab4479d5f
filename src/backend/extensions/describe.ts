import type { Extension } from '../../contracts/extension.ts';
import type { Tool } from '../../contracts/tool.ts';
import { joinCommandLine } from './config/command-line.ts';
import { variableNames } from './config/draft.ts';
import type { Entry } from './config/entries.ts';
import { isRemote } from './config/spec.ts';
import type { ServerSpec } from './config/spec.ts';
import type { ConnectionState } from './connection.ts';
import { offeredTools } from './inventory.ts';

const CHARACTERS_PER_TOKEN = 4;

function estimateTokens(text: string): number {
  return Math.ceil(text.length / CHARACTERS_PER_TOKEN);
}

export function toolTokens({ id, description, inputSchema }: Tool): number {
  return estimateTokens(JSON.stringify({ name: id, description, parameters: inputSchema }));
}

/** An entry as the API shows it. No value of a variable or a header is in it. */
export function describeExtension(entry: Entry, state: ConnectionState | undefined): Extension {
  const { key, name, description, enabled, spec, problem, availableTools } = entry;
  const tools = state?.catalog && offeredTools(state.catalog, availableTools);
  const instructions = estimateTokens(state?.catalog?.instructions ?? '');
  return {
    key,
    name,
    description,
    type: spec?.type ?? null,
    enabled,
    status: spec ? (enabled ? (state?.status ?? 'idle') : 'disabled') : 'invalid',
    error: problem ?? state?.error ?? null,
    variables: spec ? variableNames(spec) : [],
    headers: isRemote(spec) ? Object.keys(spec.headers) : [],
    timeout: spec?.timeout,
    ...addressOf(spec),
    toolCount: tools?.length ?? null,
    tokens: tools?.reduce((sum, tool) => sum + toolTokens(tool), instructions) ?? null,
  };
}

function addressOf(spec: ServerSpec | undefined): Partial<Extension> {
  if (isRemote(spec)) return { uri: spec.uri, clientId: spec.clientId, scopes: spec.scopes };
  if (spec?.type !== 'stdio') return {};
  const commandLine = joinCommandLine([spec.cmd, ...spec.args], process.platform);
  return { commandLine, cwd: spec.cwd };
}
