// Asks the client what the queue asks about its chat. Whichever answers first decides.
import { methods } from '@agentclientprotocol/sdk';
import type * as acp from '@agentclientprotocol/sdk';
import type { JsonObject } from '../../../contracts/common.ts';
import { rootChatOf } from '../../../contracts/task-kinds.ts';
import { isOpen } from '../../../contracts/task.ts';
import type { Answer, ChatTask, ElicitationContext } from '../../../contracts/task.ts';
import { findCall, toCall } from '../../agent/chats/call-records.ts';
import { cancelTurn } from '../../agent/chats/sending.ts';
import { messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import { fenced } from '../../base/text.ts';
import { answerTask } from '../../decisions/answering.ts';
import { waitForAnswer } from '../../decisions/asking.ts';
import { readTask } from '../../decisions/task-records.ts';
import type { Peer } from './peer.ts';
import { describeCall, textContent } from './updates.ts';

type Waiting = { cancellationSignal: AbortSignal; stopWaitingOnCancel: true };

function options(names: Partial<Record<acp.PermissionOptionKind, string>>): acp.PermissionOption[] {
  return Object.entries(names).map(([kind, name]) => ({
    kind: kind as acp.PermissionOptionKind,
    optionId: kind,
    name,
  }));
}

const OPTIONS = {
  tool_call: options({
    allow_once: 'Approve',
    allow_always: 'Always approve calls like this here',
    reject_once: 'Reject',
    reject_always: 'Never allow this tool',
  }),
  unknown_outcome: options({ allow_once: 'Run it again', reject_once: 'Go on without it' }),
  sampling: options({ allow_once: 'Approve', reject_once: 'Reject' }),
};

export class Questions {
  readonly #peer: Peer;
  readonly #over: AbortSignal;
  readonly #asking = new Set<string>();

  constructor(peer: Peer, over: AbortSignal) {
    this.#peer = peer;
    this.#over = over;
  }

  ask(task: ChatTask): void {
    // An app is open in the window, and the editor knows nothing of its calls.
    if (this.#asking.has(task.id) || task.context.fromApp) return;
    this.#asking.add(task.id);
    const moot = new AbortController();
    const finish = (): void => {
      moot.abort();
      this.#asking.delete(task.id);
    };
    waitForAnswer(this.#peer.services.store, task.id, this.#over).then(finish, finish);
    const waiting = { cancellationSignal: moot.signal, stopWaitingOnCancel: true } as const;
    this.#askAndAnswer(task, waiting).catch((error: unknown) => {
      if (moot.signal.aborted || this.#over.aborted) return;
      this.#leaveInQueue(task, messageOf(error));
    });
  }

  async #askAndAnswer(task: ChatTask, waiting: Waiting): Promise<void> {
    const { services, actor } = this.#peer;
    const { context } = task;
    const answer =
      context.kind === 'elicitation'
        ? await this.#elicit(task.id, context, waiting)
        : await this.#askPermission(task, OPTIONS[context.kind], waiting);
    if (!isOpen(await readTask(services.store.db, task.id))) return;
    await (answer
      ? answerTask(services, actor, task.id, answer)
      : cancelTurn(services, actor, rootChatOf(context)));
  }

  /** Gives nothing if the client has cancelled the turn. */
  async #askPermission(
    { title, context }: ChatTask,
    offered: acp.PermissionOption[],
    waiting: Waiting,
  ): Promise<Answer | undefined> {
    const { services, actor, client } = this.#peer;
    const row = await findCall(services.store.db, context.callId);
    const toolCall: acp.ToolCallUpdate = row
      ? describeCall(toCall(row))
      : { toolCallId: context.callId };
    if (context.kind !== 'tool_call') {
      const { details = '' } = context;
      const explanation = textContent(context.kind === 'sampling' ? fenced(details) : details);
      Object.assign(toolCall, { title, content: [explanation, ...(toolCall.content ?? [])] });
    }
    if (context.kind === 'tool_call' && context.warning) {
      toolCall.content = [textContent(context.warning), ...(toolCall.content ?? [])];
    }
    const request: acp.RequestPermissionRequest = {
      sessionId: rootChatOf(context),
      toolCall,
      options: offered,
    };
    const { outcome } = await client.request(
      methods.client.session.requestPermission,
      request,
      waiting,
    );
    if (outcome.outcome === 'cancelled') return undefined;

    const kind = offered.find(({ optionId }) => optionId === outcome.optionId)?.kind;
    if (!kind) throw new Error(`It chose ${outcome.optionId}, which was not offered.`);
    if (context.kind === 'tool_call' && kind === 'allow_always') {
      return { decision: 'approved', decisionData: { rule: context.suggestedRule } };
    }
    if (context.kind === 'tool_call' && kind === 'reject_always') {
      services.permissions.set(actor, context.toolId, 'deny');
    }
    return { decision: kind === 'allow_once' ? 'approved' : 'rejected' };
  }

  async #elicit(taskId: string, context: ElicitationContext, waiting: Waiting): Promise<Answer> {
    const { url, requestedSchema = {} } = context;
    const asked = url
      ? ({ mode: 'url', url, elicitationId: taskId } as const)
      : ({ mode: 'form', requestedSchema } as const);
    if (!this.#peer.capabilities().elicitation?.[asked.mode]) {
      throw new Error('This editor cannot show it.');
    }
    const scope = { sessionId: rootChatOf(context), toolCallId: context.callId };
    const request: acp.CreateElicitationRequest = { ...asked, ...scope, message: context.summary };
    const reply = await this.#peer.client.request(
      methods.client.elicitation.create,
      request,
      waiting,
    );
    if (reply.action !== 'accept') return { decision: 'rejected' };
    return { decision: 'approved', decisionData: { content: (reply.content ?? {}) as JsonObject } };
  }

  /** Without a word, the editor would seem to hang. */
  #leaveInQueue({ id, title, context }: ChatTask, cause: string): void {
    const text = `${title}. ${cause} Answer it in GooseFactory's queue, or see: goosefactory queue show ${id}`;
    const update: acp.SessionUpdate = {
      sessionUpdate: 'tool_call_update',
      toolCallId: context.callId,
      content: [textContent(text)],
    };
    this.#peer.client
      .notify(methods.client.session.update, { sessionId: rootChatOf(context), update })
      .catch((error: unknown) => log.warn(text, { error }));
  }
}
