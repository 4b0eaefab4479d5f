// Questions for a person at a terminal. They are drawn on stderr, so stdout stays the result.
import { AppError } from '../backend/base/errors.ts';
import { visible } from './output.ts';

const load = () => import('@clack/prompts');
const output = process.stderr;

export function canAsk(): boolean {
  return Boolean(process.stdin.isTTY && process.stderr.isTTY);
}

function answered<Value>(value: Value | symbol): Value {
  if (typeof value === 'symbol') throw new AppError('BAD_REQUEST', 'Cancelled.');
  return value;
}

export interface Choice {
  value: string;
  label: string;
  hint?: string;
}

function shown(choices: Choice[]): Choice[] {
  return choices.map((it) => ({
    ...it,
    label: visible(it.label),
    hint: it.hint && visible(it.hint),
  }));
}

export async function agreesTo(message: string, initialValue = true): Promise<boolean> {
  return answered<boolean>(await (await load()).confirm({ message, initialValue, output }));
}

/** A long list is searched by typing. */
export async function pick(message: string, choices: Choice[], initial?: string): Promise<string> {
  const { select, autocomplete } = await load();
  const question = {
    message,
    options: shown(choices),
    initialValue: initial,
    maxItems: 12,
    output,
  };
  return answered<string>(await (choices.length > 20 ? autocomplete(question) : select(question)));
}

export async function pickSome(
  message: string,
  choices: Choice[],
  on: string[],
): Promise<string[]> {
  const question = { message, options: shown(choices), initialValues: on, required: false, output };
  return answered<string[]>(await (await load()).multiselect(question));
}

export async function askText(message: string, initialValue?: string): Promise<string> {
  const typed = await (await load()).text({ message, initialValue, output });
  return (answered<string | undefined>(typed) ?? '').trim();
}

export async function askSecret(message: string): Promise<string> {
  const typed = await (await load()).password({ message, output });
  return (answered<string | undefined>(typed) ?? '').trim();
}
