// The MCP Apps standard, on its own bridge.
import type { CallToolResult, ContentBlock, JSONRPCMessage } from '@modelcontextprotocol/client';
import type { Transport } from '@modelcontextprotocol/client';
import { AppBridge } from '@modelcontextprotocol/ext-apps/app-bridge';
import type { McpUiDisplayMode, McpUiHostContext } from '@modelcontextprotocol/ext-apps/app-bridge';
import { version } from '../../../../package.json';
import type { JsonObject } from '../../../contracts/common.ts';
import { type AppView, stage } from '../views.ts';
import type { AppActions } from './actions.ts';

/** The standard has no sidecar, and its `pip` is the nearest. */
const PLACES = { inline: 'inline', pip: 'sidecar', fullscreen: 'fullscreen' } as const;
export const DISPLAY_MODES = Object.keys(PLACES) as McpUiDisplayMode[];

const CAPABILITIES = {
  openLinks: {},
  serverTools: {},
  serverResources: {},
  logging: {},
  message: { text: {} },
  updateModelContext: { text: {}, structuredContent: {} },
};

export function displayModeOf(view: AppView): McpUiDisplayMode {
  if (!view.isStaged) return 'inline';
  return stage.get()?.mode === 'sidecar' ? 'pip' : 'fullscreen';
}

function textOf(content: ContentBlock[] = []): string {
  return content.flatMap((block) => (block.type === 'text' ? block.text : [])).join('\n');
}

function outcomeOf(work: Promise<void>): Promise<{ isError?: boolean }> {
  return work.then(
    () => ({}),
    () => ({ isError: true }),
  );
}

/** It has no MCP client, since with one it would pass on every call unchecked. */
export class HostBridge extends AppBridge {
  readonly #transport: Transport;
  readonly #idsByPerson = new Set<unknown>();

  constructor(
    view: AppView,
    actions: AppActions,
    post: (message: object) => void,
    hostContext: McpUiHostContext,
  ) {
    super(null, { name: 'GooseFactory', version }, CAPABILITIES, { hostContext });
    this.#transport = {
      start: async () => {},
      close: async () => {},
      send: async (message) => post(message),
    };
    const wasByPerson = ({ mcpReq }: { mcpReq: { id: unknown } }): boolean =>
      this.#idsByPerson.delete(mcpReq.id);

    this.oncalltool = ({ name, arguments: input = {} }) =>
      actions.callTool(name, input) as Promise<CallToolResult>;
    this.onreadresource = async ({ uri }) => {
      const blocks = await actions.readResource(uri);
      const resources = blocks.flatMap((block) =>
        block.type === 'resource' ? block.resource : [],
      );
      return { contents: resources as ({ uri: string } & ({ text: string } | { blob: string }))[] };
    };
    this.onlistresources = async () => {
      const listed = (await actions.listResources()).filter(({ isTemplate }) => !isTemplate);
      return {
        resources: listed.map(({ isTemplate: _template, meta: _meta, ...rest }) => ({
          ...rest,
          _meta,
        })),
      };
    };
    this.onmessage = ({ content }, request) =>
      outcomeOf(actions.say(textOf(content), wasByPerson(request)));
    this.onopenlink = ({ url }, request) => outcomeOf(actions.openLink(url, wasByPerson(request)));
    this.onupdatemodelcontext = async ({ content, structuredContent }) => {
      const data = structuredContent && JSON.stringify(structuredContent);
      await actions.tellModel([textOf(content), data].filter(Boolean).join('\n'));
      return {};
    };
    this.onrequestdisplaymode = async ({ mode }, request) => {
      // An app may step back by itself, and take the screen only on a click.
      if (wasByPerson(request) || mode === 'inline') view.show(PLACES[mode]);
      return { mode: displayModeOf(view) };
    };
    this.addEventListener('sizechange', ({ height }) => height && actions.resize(height));
    this.addEventListener('requestteardown', () => view.close());
  }

  /** `AppFrame` offers a transport that would take any message from its frame. */
  override connect(): Promise<void> {
    return super.connect(this.#transport);
  }

  receive(message: JsonObject, byPerson: boolean): void {
    this.#idsByPerson.delete(message.id);
    if (byPerson && message.method) this.#idsByPerson.add(message.id);
    this.#transport.onmessage?.(message as JSONRPCMessage);
  }
}
