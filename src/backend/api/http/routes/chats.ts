import type { chatRoutes } from '../../../../contracts/routes/chats.ts';
import type { Agent } from '../../../agent/agent.ts';
import {
  createChat,
  deleteChat,
  getChat,
  listChats,
  listMessages,
  updateChat,
} from '../../../agent/chats/chats.ts';
import { callToolDirectly } from '../../../agent/chats/direct-call.ts';
import { getDraft, saveDraft } from '../../../agent/chats/drafts.ts';
import { exportChat } from '../../../agent/chats/export.ts';
import { downloadFile, uploadFile } from '../../../agent/chats/files.ts';
import { forkChat } from '../../../agent/chats/fork.ts';
import {
  cancelTurn,
  changeQueuedMessage,
  compactChat,
  continueChat,
  sendMessage,
} from '../../../agent/chats/sending.ts';
import type { Handlers } from '../handlers.ts';

export function chatHandlers(agent: Agent): Handlers<typeof chatRoutes> {
  const { store } = agent;
  return {
    listChats: ({ actor, query }) => listChats(agent, actor, query),
    createChat: ({ actor, body }) => createChat(agent, actor, body),
    getChat: ({ actor, params }) => getChat(agent, actor, params.chatId),
    updateChat: ({ actor, params, body }) => updateChat(agent, actor, params.chatId, body),
    deleteChat: ({ actor, params }) => deleteChat(agent, actor, params.chatId),
    forkChat: ({ actor, params, body }) =>
      forkChat(agent, actor, params.chatId, body.throughMessageId),
    exportChat: ({ actor, params, query }) => exportChat(agent, actor, params.chatId, query.format),
    listMessages: ({ actor, params, query }) => listMessages(agent, actor, params.chatId, query),
    sendMessage: ({ actor, params, body }) => sendMessage(agent, actor, params.chatId, body),
    updateQueuedMessage: ({ actor, params, body }) =>
      changeQueuedMessage(agent, actor, params, body.delivery),
    deleteQueuedMessage: async ({ actor, params }) => {
      await changeQueuedMessage(agent, actor, params, null);
    },
    cancelTurn: ({ actor, params }) => cancelTurn(agent, actor, params.chatId),
    continueChat: ({ actor, params }) => continueChat(agent, actor, params.chatId),
    compactChat: ({ actor, params }) => compactChat(agent, actor, params.chatId),
    callTool: ({ actor, params, body, signal }) =>
      callToolDirectly(agent, actor, params.chatId, body, signal),
    getDraft: ({ actor, params }) => getDraft(store, actor, params.key),
    saveDraft: ({ actor, params, body }) => saveDraft(store, actor, params.key, body),
    uploadFile: ({ actor, body }) => uploadFile(store, actor, body),
    downloadFile: ({ actor, params }) => downloadFile(store, actor, params.fileId),
  };
}
