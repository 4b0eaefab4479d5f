import type { ExtensionDetail } from '../../contracts/extension.ts';
import { messageOf } from '../base/errors.ts';
import { redact } from '../base/redaction.ts';
import type { Entry } from './config/entries.ts';
import { isRemote } from './config/spec.ts';
import type { Connection } from './connection.ts';
import { describeExtension, toolTokens } from './describe.ts';
import { offeredTools } from './inventory.ts';
import { isSignedIn } from './remote/credentials.ts';
import { unattended } from './session.ts';
import type { Services, Session } from './session.ts';

/** A server that is slow to list its prompts must not hide its tools and its stderr. */
const LIST_TIMEOUT_MS = 5000;

/** All that is known of an extension. This starts nothing. */
export async function detailOf(
  entry: Entry,
  connection: Connection | undefined,
  { secrets }: Services,
  signal: AbortSignal,
): Promise<ExtensionDetail> {
  const problems: string[] = [];
  const context = unattended(AbortSignal.any([signal, AbortSignal.timeout(LIST_TIMEOUT_MS)]));
  async function list<Item>(
    what: string,
    request: (session: Session) => Promise<Item[]>,
  ): Promise<Item[]> {
    if (connection?.state.status !== 'running') return [];
    try {
      return await connection.use(context.signal, request);
    } catch (error) {
      problems.push(redact(`Its ${what} could not be listed: ${messageOf(error)}`));
      return [];
    }
  }
  const [prompts, resources, signedIn] = await Promise.all([
    list('prompts', (session) => session.listPrompts(context)),
    list('resources', (session) => session.listResources(context)),
    isRemote(entry.spec) && isSignedIn(entry.spec, secrets),
  ]);
  const extension = describeExtension(entry, connection?.state);
  const catalog = connection?.state.catalog;
  const tools = catalog ? offeredTools(catalog, entry.availableTools) : [];
  return {
    ...extension,
    error: extension.error ?? problems[0] ?? null,
    server: catalog?.server ?? null,
    tools: tools.map((tool) => ({ ...tool, tokens: toolTokens(tool) })),
    prompts,
    resources,
    stderr: connection?.output.read() ?? '',
    signedIn,
  };
}
