import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Client } from '@modelcontextprotocol/client';
import type { ElicitResult, ListChangedHandlers } from '@modelcontextprotocol/client';
import { VERSION } from '../../base/product.ts';
import type { SessionHost } from '../session.ts';
import type { Calls } from './calls.ts';
import { toElicitation, toSamplingRequest } from './convert.ts';
import { LooseResult } from './loose-result.ts';

const MAX_LIST_PAGES = 1000;
const MAX_QUESTION_ROUNDS = 100;

interface ClientOptions {
  host: SessionHost;
  calls: Calls;
  /** Whether to open with the 2026 `server/discover`, and not with `initialize`. */
  discover: boolean;
  listChanged: ListChangedHandlers;
}

/** The SDK's client, with our answers to a server's questions. */
export class HostClient extends Client {
  readonly #calls: Calls;

  constructor({ host, calls, discover, listChanged }: ClientOptions) {
    const note = (text: unknown): void => host.output.append(`${String(text)}\n`);
    super(
      { name: 'GooseFactory', version: VERSION },
      {
        capabilities: {
          roots: {},
          sampling: {},
          elicitation: { form: { applyDefaults: true }, url: {} },
          extensions: {
            'io.modelcontextprotocol/ui': { mimeTypes: ['text/html;profile=mcp-app'] },
          },
        },
        versionNegotiation: { mode: discover ? 'auto' : 'legacy' },
        inputRequired: { maxRounds: MAX_QUESTION_ROUNDS },
        listChanged,
        listMaxPages: MAX_LIST_PAGES,
        // The default writes to stdout, which may be carrying a protocol.
        logger: { warn: note },
      },
    );
    this.#calls = calls;
    this.setRequestHandler('roots/list', () => ({
      roots: [{ uri: pathToFileURL(host.cwd).href, name: basename(host.cwd) }],
    }));
    this.setRequestHandler('elicitation/create', async ({ params }, { mcpReq }) => {
      const answer = await calls.ask(mcpReq.signal, (context, signal) =>
        context.elicit(toElicitation(params), signal),
      );
      const isFilledForm = answer.action === 'accept' && params.mode !== 'url';
      return (isFilledForm ? { content: {}, ...answer } : answer) as ElicitResult;
    });
    this.setRequestHandler('sampling/createMessage', async ({ params }, { mcpReq }) => {
      const request = toSamplingRequest(params);
      const { text, model, stopReason } = await calls.ask(mcpReq.signal, (context, signal) =>
        context.sample(request, signal),
      );
      return { role: 'assistant', content: { type: 'text', text }, model, stopReason };
    });
    this.setNotificationHandler('notifications/message', ({ params: { level, data } }) => {
      note(`[${level}] ${typeof data === 'string' ? data : JSON.stringify(data)}`);
    });
  }

  /** Makes `callTool` read its result as a `LooseResult`, where the SDK would fail on one null. */
  override request(request: { method: string }, ...rest: unknown[]): Promise<never> {
    const schema = request.method === 'tools/call' ? [LooseResult] : [];
    return Reflect.apply(super.request, this, [request, ...schema, ...rest]);
  }

  /** Since 2026 a server's questions come as a call's result, which tells whose they are. */
  protected override _resolveNonCompleteResult(
    ...[decoded, flow]: Parameters<Client['_resolveNonCompleteResult']>
  ): Promise<unknown> {
    return this.#calls.within(flow.options?.signal, () =>
      super._resolveNonCompleteResult(decoded, flow),
    );
  }
}
