// Who answers a chat's questions: the person at this terminal, or whoever opens the queue.
import { AppError } from '../../backend/base/errors.ts';
import { answerTask } from '../../backend/decisions/answering.ts';
import { waitForAnswer } from '../../backend/decisions/asking.ts';
import { taskInBrief, taskInFull } from '../../backend/decisions/task-text.ts';
import { isYamlMap } from '../../backend/config/yaml-file.ts';
import type { JsonObject } from '../../contracts/common.ts';
import type { Answer, Task } from '../../contracts/task.ts';
import { printNote, visible } from '../output.ts';
import type { Asker } from './driving.ts';
import type { Desk } from './finding.ts';
import type { Keyboard } from './keyboard.ts';
import { printStyled } from './text-printer.ts';

/** Gives nothing once the input has ended, or the task is answered elsewhere. */
type Prompt = (text: string) => Promise<string | undefined>;

export const nobody: Asker = async () => false;

export function theQueue({ backend }: Desk): Asker {
  return async (task, over) => {
    printNote(`Waiting for an answer in the queue:\n${taskInBrief(task)}`);
    await waitForAnswer(backend.store, task.id, over);
    return true;
  };
}

function choicesOf({ enum: values, oneOf, anyOf, items, type }: JsonObject): unknown[] {
  if (type === 'boolean') return ['y', 'n'];
  if (isYamlMap(items)) return choicesOf(items);
  const options = oneOf ?? anyOf;
  if (Array.isArray(options)) return options.map((option: JsonObject) => option.const);
  return Array.isArray(values) ? values : [];
}

/** What does not fit its type is passed on as typed, for the form's own check to refuse. */
function valueOf(typed: string, { type }: JsonObject): unknown {
  if (type === 'array') return typed.split(',').map((item) => item.trim());
  if (type === 'boolean' && /^(y|yes|true|n|no|false)$/i.test(typed)) return /^[yt]/i.test(typed);
  const isNumber = (type === 'number' || type === 'integer') && Number.isFinite(Number(typed));
  return isNumber ? Number(typed) : typed;
}

async function fillForm(schema: JsonObject, prompt: Prompt): Promise<JsonObject | undefined> {
  const fields = Object.entries((schema.properties ?? {}) as Record<string, JsonObject>);
  const values: [string, unknown][] = [];
  for (const [name, field] of fields) {
    const hints = [
      field.description,
      choicesOf(field).join('/'),
      field.default !== undefined && `default ${JSON.stringify(field.default)}`,
    ].filter(Boolean);
    const label = `${field.title ?? name}${hints.length > 0 ? ` (${hints.join('; ')})` : ''}`;
    const typed = (await prompt(`  ${visible(label)}: `))?.trim();
    if (typed === undefined) return undefined;
    if (typed) values.push([name, valueOf(typed, field)]);
  }
  return Object.fromEntries(values);
}

async function answerTo(task: Task, prompt: Prompt): Promise<Answer | undefined> {
  const { context } = task;
  const rule = context.kind === 'tool_call' ? context.suggestedRule : undefined;
  const form = context.kind === 'elicitation' ? context.requestedSchema : undefined;
  const keys = ['[y]es', ...(rule ? ['[a]lways here'] : []), '[n]o, with a reason', '[d]etails'];
  for (;;) {
    const typed = (await prompt(`${form ? 'Answer' : 'Approve'}? ${keys.join(', ')}: `))?.trim();
    if (typed === undefined) return undefined;
    const refusal = /^no?(?:[\s,:]+(.*))?$/is.exec(typed);
    if (refusal) return { decision: 'rejected', notes: refusal[1] };
    if (rule && /^a(lways)?$/i.test(typed)) return { decision: 'approved', decisionData: { rule } };
    if (/^d(etails)?$/i.test(typed)) printNote(taskInFull(task));
    if (!/^y(es)?$/i.test(typed)) continue;
    if (!form) return { decision: 'approved' };
    const content = await fillForm(form, prompt);
    return content && { decision: 'approved', decisionData: { content } };
  }
}

/** All that will run, which a task's summary may have cut. */
function subjectOf(task: Task): string {
  const { context } = task;
  if (context.kind === 'elicitation') return [context.summary, context.url ?? []].flat().join('\n');
  if (context.kind !== 'tool_call') return taskInFull(task);
  const { preview, toolId } = context;
  if (preview) return preview.type === 'command' ? preview.command : preview.patch.trimEnd();
  return `${toolId} ${JSON.stringify(context.arguments, null, 2)}`;
}

export function thePerson({ backend, owner }: Desk, keyboard: Keyboard): Asker {
  return async (task, over) => {
    const moot = new AbortController();
    const waiting = AbortSignal.any([over, moot.signal]);
    const stop = (): void => moot.abort();
    waitForAnswer(backend.store, task.id, waiting).then(stop, stop);
    printStyled(['bold', 'yellow'], task.title);
    const warning = task.context.kind === 'tool_call' && task.context.warning;
    if (warning) printStyled('red', warning);
    printNote(subjectOf(task).replaceAll(/^/gm, '  │ '));
    try {
      for (;;) {
        const answer = await answerTo(task, (text) => keyboard.answer(text, waiting));
        if (!answer) return waiting.aborted;
        try {
          await answerTask(backend, owner, task.id, answer);
          return true;
        } catch (error) {
          if (!(error instanceof AppError)) throw error;
          printStyled('red', error.message);
        }
      }
    } finally {
      stop();
    }
  };
}
