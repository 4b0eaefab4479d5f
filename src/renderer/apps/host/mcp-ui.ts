// The messages of pages made with mcp-ui.
import * as z from 'zod';
import { messageOf } from '../../../client/errors.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { AppActions } from './actions.ts';

const message = <Type extends string, Payload extends z.ZodType>(type: Type, payload: Payload) =>
  z.object({ type: z.literal(type), payload });

const Params = z.record(z.string(), z.unknown()).nullish();
const Request = z.discriminatedUnion('type', [
  message('tool', z.object({ toolName: z.string(), params: Params })),
  message('prompt', z.object({ prompt: z.string() })),
  message('link', z.object({ url: z.string() })),
  message('intent', z.object({ intent: z.string(), params: Params })),
  message('notify', z.object({ message: z.string() })),
]);
const REQUEST_TYPES = new Set<unknown>(Request.options.map(({ shape }) => shape.type.value));
const SizeChange = z.object({ payload: z.object({ height: z.coerce.number() }) });

export interface PageLink {
  actions: AppActions;
  post(message: object): void;
  renderData(): JsonObject;
}

async function perform(actions: AppActions, data: JsonObject, byPerson: boolean): Promise<unknown> {
  const parsed = Request.safeParse(data);
  if (!parsed.success) throw new Error(z.prettifyError(parsed.error));
  const { type, payload } = parsed.data;
  switch (type) {
    case 'tool':
      return actions.callTool(payload.toolName, payload.params ?? {});
    case 'prompt':
      return actions.say(payload.prompt, byPerson);
    case 'link':
      return actions.openLink(payload.url, byPerson);
    case 'intent': {
      // An intent is the host's to interpret, and here the model does that.
      const details = payload.params ? ` ${JSON.stringify(payload.params)}` : '';
      return actions.say(`Do this for me: ${payload.intent}${details}`, byPerson);
    }
    case 'notify':
      return actions.notify(payload.message);
  }
}

export function sendRenderData({ post, renderData }: PageLink, messageId?: unknown): void {
  post({
    type: 'ui-lifecycle-iframe-render-data',
    messageId,
    payload: { renderData: renderData() },
  });
}

export async function hearMcpUi(
  link: PageLink,
  data: JsonObject,
  byPerson: boolean,
): Promise<void> {
  const { type, messageId } = data;
  // Early versions left out the prefix.
  if (type === 'ui-size-change' || type === 'size-change') {
    const height = SizeChange.safeParse(data).data?.payload.height;
    if (height) link.actions.resize(height);
  }
  if (type === 'ui-lifecycle-iframe-ready' || type === 'ui-request-render-data') {
    sendRenderData(link, messageId);
  }
  if (!REQUEST_TYPES.has(type)) return;

  const reply = (kind: string, payload: object): void => {
    if (messageId !== undefined)
      link.post({ type: kind, messageId, payload: { messageId, ...payload } });
  };
  reply('ui-message-received', {});
  try {
    reply('ui-message-response', {
      response: (await perform(link.actions, data, byPerson)) ?? { status: 'ok' },
    });
  } catch (error) {
    reply('ui-message-response', { error: messageOf(error) });
    // A page that sends no id would never hear of it, and its button would seem dead.
    if (messageId === undefined) link.actions.notify(messageOf(error));
  }
}
