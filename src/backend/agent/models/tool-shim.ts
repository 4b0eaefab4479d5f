// Tools for a model that cannot call them: they are described in its prompt, and read from its text.
import type { LanguageModelV4Message, LanguageModelV4ToolResultOutput } from '@ai-sdk/provider';
import { newId } from '../../store/ids.ts';
import type { Model, ModelReply, ModelRequest, ReplyPart } from '../providers/model.ts';
import { isObject } from '../tools/json-schema.ts';

const OPENING = '<tool_call>';
/** Our tags, or the code block that small models write in their place. */
const WRITTEN_CALL = /<tool_call>([^]*?)(?:<\/tool_call>|$)|```(?:json)?\s*(\{[^]*?)```/g;

type Tools = ModelRequest['tools'];

function instructionsFor(tools: Tools): string {
  return [
    `To call a tool, write ${OPENING}{"name": "its name", "arguments": {}}</tool_call> and end your reply. Its result comes in the next message. Never make one up. The tools:`,
    ...tools.map(({ name, description, inputSchema }) =>
      JSON.stringify({ name, description, arguments: inputSchema }),
    ),
  ].join('\n');
}

function wordsOf(parts: ReplyPart[]): string {
  return parts.map((part) => (part.type === 'text' ? part.text : '')).join('');
}

function outputText(output: LanguageModelV4ToolResultOutput): string {
  if (output.type !== 'content') return 'value' in output ? String(output.value) : '';
  return output.value.map((part) => (part.type === 'text' ? part.text : '[image]')).join('\n');
}

function asPlainText(message: LanguageModelV4Message): LanguageModelV4Message {
  if (message.role === 'tool') {
    const content = message.content
      .filter((part) => part.type === 'tool-result')
      .map(
        ({ toolName, output }) =>
          `<tool_result name="${toolName}">\n${outputText(output)}\n</tool_result>`,
      );
    return { role: 'user', content: [{ type: 'text', text: content.join('\n') }] };
  }
  if (message.role !== 'assistant') return message;
  const content = message.content.map((part) => {
    if (part.type !== 'tool-call') return part;
    const call = JSON.stringify({ name: part.toolName, arguments: part.input });
    return { type: 'text', text: `${OPENING}${call}</tool_call>` } as const;
  });
  return { role: 'assistant', content };
}

function callIn(json: string): (ReplyPart & { type: 'tool_call' }) | undefined {
  try {
    const value: unknown = JSON.parse(json);
    if (!isObject(value) || typeof value.name !== 'string') return undefined;
    const given = value.arguments ?? value.parameters ?? {};
    const input = typeof given === 'string' ? given : JSON.stringify(given);
    return { type: 'tool_call', id: newId(), name: value.name, input };
  } catch {
    return undefined;
  }
}

function partsIn(text: string, tools: Tools): ReplyPart[] {
  const calls: ReplyPart[] = [];
  const isKnown = (call?: { name: string }): boolean =>
    tools.some(({ name }) => name === call?.name);
  const whole = isKnown(callIn(text)) ? `${OPENING}${text}` : text;
  const rest = whole.replaceAll(WRITTEN_CALL, (written, tagged?: string, block?: string) => {
    const call = callIn(tagged ?? block ?? '');
    if (tagged === undefined && !isKnown(call)) return written;
    // A call that is no JSON is answered with that error, so that the model can mend it.
    const name = /"name"\s*:\s*"([^"]*)"/.exec(written)?.[1] ?? 'tool_call';
    calls.push(call ?? { type: 'tool_call', id: newId(), name, input: tagged ?? '' });
    return '';
  });
  return [{ type: 'text', text: calls.length > 0 ? rest.trim() : text }, ...calls];
}

/** Streams the text before the first call, holding back what could be the start of a tag. */
function beforeCalls({ onDelta }: ModelRequest): Pick<ModelRequest, 'onDelta'> & { reset(): void } {
  let held = '';
  return {
    reset: () => void (held = ''),
    onDelta(part) {
      if (part.type !== 'text') return onDelta?.(part);
      held += part.text;
      const start = held.includes(OPENING) ? held.indexOf(OPENING) : held.lastIndexOf('<');
      const mayBeTag = start >= 0 && OPENING.startsWith(held.slice(start, start + OPENING.length));
      const text = mayBeTag ? held.slice(0, start) : held;
      held = held.slice(text.length);
      if (text) onDelta?.({ type: 'text', text });
    },
  };
}

async function interpret(
  interpreter: Model,
  text: string,
  request: ModelRequest,
): Promise<ReplyPart[]> {
  const { parts } = await interpreter.generate({
    system: `You turn another model's message into the tool calls that it asks for. If it asks for none, write "none".\n${instructionsFor(request.tools)}`,
    messages: [{ role: 'user', content: [{ type: 'text', text }] }],
    tools: [],
    signal: request.signal,
  });
  return partsIn(wordsOf(parts), request.tools).slice(1);
}

/** `interpreter` gets a reply that names a tool but holds no call. */
export function withToolShim(model: Model, interpreter?: Model): Model {
  async function generate(request: ModelRequest): Promise<ModelReply> {
    const { tools } = request;
    const plain = { ...request, messages: request.messages.map(asPlainText), tools: [] };
    if (tools.length === 0) return model.generate(plain);
    const stream = beforeCalls(request);
    const reply = await model.generate({
      ...plain,
      system: `${request.system}\n\n${instructionsFor(tools)}`,
      onDelta: stream.onDelta,
      onRetry(retry) {
        stream.reset();
        request.onRetry?.(retry);
      },
    });
    const text = wordsOf(reply.parts);
    const parts = partsIn(text, tools);
    if (interpreter && parts.length === 1 && tools.some(({ name }) => text.includes(name))) {
      parts.push(...(await interpret(interpreter, text, request)));
    }
    return { ...reply, parts: [...reply.parts.filter(({ type }) => type !== 'text'), ...parts] };
  }
  const { provider, contextLimit, maxTools } = model;
  return { provider, model: model.model, contextLimit, maxTools, generate };
}
