import { StringDecoder } from 'node:string_decoder';

interface TextEvent {
  choices: [{ delta: { content: string } }];
}

const isEmpty = (value: unknown): boolean => value === null || value === undefined || value === '';

/** The event, if it is one line that carries more of the text and nothing else. */
function asTextEvent(event: string): TextEvent | undefined {
  if (!event.startsWith('data: {')) return undefined;
  try {
    const parsed = JSON.parse(event.slice('data: '.length));
    // The usage comes with no choice, in every reply, and a throw is slow.
    if (parsed.choices?.length !== 1) return undefined;
    const [{ delta, finish_reason }] = parsed.choices;
    const onlyText = Object.keys(delta).every(
      (key) => key === 'content' || key === 'role' || isEmpty(delta[key]),
    );
    const plain = !finish_reason && !parsed.usage && !parsed.error;
    return plain && onlyText && typeof delta.content === 'string' ? parsed : undefined;
  } catch {
    // The SDK reports what is wrong with it.
    return undefined;
  }
}

function joinRuns(events: string[]): string {
  let output = '';
  let run: TextEvent | undefined;
  const endRun = (): void => {
    if (run) output += `data: ${JSON.stringify(run)}\n\n`;
    run = undefined;
  };
  for (const event of events) {
    const next = asTextEvent(event);
    if (!next) {
      endRun();
      output += `${event}\n\n`;
    } else if (run) run.choices[0].delta.content += next.choices[0].delta.content;
    else run = next;
  }
  endRun();
  return output;
}

/**
 * Joins the text events that arrived in one read. The SDK spends far more on an event than on its
 * text, so a fast model, or a busy moment here, would otherwise cost time and memory per word.
 * No whole event is held back.
 */
export async function* joinTextEvents(body: AsyncIterable<Buffer>): AsyncIterable<Uint8Array> {
  const decoder = new StringDecoder('utf8');
  let rest = '';
  for await (const bytes of body) {
    const events = (rest + decoder.write(bytes)).split(/\r?\n\r?\n/);
    rest = events.pop() ?? '';
    if (events.length > 0) yield Buffer.from(joinRuns(events));
  }
  rest += decoder.end();
  if (rest) yield Buffer.from(rest);
}
