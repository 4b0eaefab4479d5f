// What every surface needs to know of a task, whatever its kind.
import type { LinkRoute } from './link.ts';
import type { ChatContext, ChatTask, Task, TaskContext } from './task.ts';

export interface TaskTraits {
  /** Who or what asks, in a few words. */
  asker: string;
  /** The chat that waits for the answer. */
  chat?: { id: string; title: string };
  /** What a search finds it by, beside its title and summary. */
  keywords: string[];
  /** The answers that it can get along with other tasks. */
  batchActions: readonly ('approve' | 'reject')[];
}

const LINK_ROUTES: Record<LinkRoute, string> = {
  opened: 'A link from another program',
  pasted: 'A pasted link',
  command: 'A link from the command line',
  registry: 'The MCP registry',
  agent: 'The model, from the MCP registry',
};

function ofCall(context: ChatContext): TaskTraits {
  return {
    asker: context.fromApp ? `The app of ${context.extension}` : context.extension,
    chat: { id: context.chatId, title: context.chatTitle },
    keywords: [context.chatTitle],
    batchActions: ['approve', 'reject'],
  };
}

export function traitsOf(context: TaskContext): TaskTraits {
  switch (context.kind) {
    case 'tool_call':
    case 'unknown_outcome': {
      const keywords = [context.chatTitle, context.toolId, JSON.stringify(context.arguments)];
      const isFlagged = context.kind === 'tool_call' && context.warning !== undefined;
      return { ...ofCall(context), keywords, ...(isFlagged && { batchActions: ['reject'] }) };
    }
    case 'sampling':
      return ofCall(context);
    case 'elicitation':
      // A question has an answer of its own, which a batch cannot give.
      return { ...ofCall(context), batchActions: [] };
    case 'install':
      return {
        asker: LINK_ROUTES[context.via],
        keywords: [context.source],
        batchActions: ['reject'],
      };
    case 'acceptance':
      // It names no chat: the turn has ended, and does not wait for the answer.
      return {
        asker: context.chat?.title ?? 'An agent',
        keywords: [context.profile, ...context.reasons],
        batchActions: ['approve', 'reject'],
      };
    case 'lesson':
      return {
        asker: 'From your reviews',
        keywords: [context.theme],
        batchActions: ['approve', 'reject'],
      };
    case 'rule':
      return { asker: 'From your approvals', keywords: [context.toolId], batchActions: ['reject'] };
    case 'pairing':
      return { asker: 'Signal', keywords: [context.code], batchActions: ['reject'] };
    case 'confirmation':
      return { asker: 'An MCP client', keywords: [context.pipelineName], batchActions: ['reject'] };
    case 'gate':
    case 'fix':
    case 'drift':
      return {
        asker: context.pipelineName,
        keywords: [context.pipelineName],
        batchActions: ['approve', 'reject'],
      };
  }
}

/** The chat that the person knows: a subagent's parent. */
export function rootChatOf({ chatId, within }: ChatContext): string {
  return within?.chatId ?? chatId;
}

export function isChatTask(task: Task): task is ChatTask {
  return 'callId' in task.context;
}

/** It quotes a chat, or what was learned from one, so only the person that it is put to sees it. */
export function isPrivate(context: TaskContext): boolean {
  if (context.kind === 'lesson') return context.audience === 'chats';
  return 'callId' in context || context.kind === 'acceptance' || context.kind === 'rule';
}
