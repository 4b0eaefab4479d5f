// An editor, on the official ACP client, that drives the built product.
import { Readable, Writable } from 'node:stream';
import { client, methods, ndJsonStream, PROTOCOL_VERSION } from '@agentclientprotocol/sdk';

export function choosing(kind) {
  return ({ options }) => {
    const { optionId } = options.find((option) => option.kind === kind);
    return { outcome: { outcome: 'selected', optionId } };
  };
}

/** `child` is any ACP agent's process, or a stream to one. By default, a question is never answered. */
export async function connectEditor(child, { cwd, onPermission, onElicitation } = {}) {
  const updates = [];
  const questions = [];
  const asked = (answer) => (context) => {
    questions.push(context);
    return answer?.(context.params) ?? new Promise(() => {});
  };
  const stream = child.stdin
    ? ndJsonStream(Writable.toWeb(child.stdin), Readable.toWeb(child.stdout))
    : child;
  const { agent } = client({ name: 'editor' })
    .onNotification(methods.client.session.update, ({ params }) => void updates.push(params.update))
    .onRequest(methods.client.session.requestPermission, asked(onPermission))
    .onRequest(methods.client.elicitation.create, asked(onElicitation))
    .connect(stream);
  const { initialize, session } = methods.agent;
  await agent.request(initialize, {
    protocolVersion: PROTOCOL_VERSION,
    clientCapabilities: onElicitation ? { elicitation: { form: {} } } : {},
  });
  const ofKind = (kind) => updates.filter(({ sessionUpdate }) => sessionUpdate === kind);
  return {
    agent,
    updates,
    questions,
    ofKind,
    said: () =>
      ofKind('agent_message_chunk')
        .map(({ content }) => content.text)
        .join(''),
    open: async (...mcpServers) =>
      (await agent.request(session.new, { cwd, mcpServers })).sessionId,
    load: (sessionId, ...mcpServers) => agent.request(session.load, { sessionId, cwd, mcpServers }),
    say: (sessionId, text, ...more) =>
      agent.request(session.prompt, { sessionId, prompt: [{ type: 'text', text }, ...more] }),
    cancel: (sessionId) => agent.notify(session.cancel, { sessionId }),
  };
}
