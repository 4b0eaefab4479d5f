// What files were before they were changed. It is kept in memory, for all chats together.
import { createHash } from 'node:crypto';
import { rm } from 'node:fs/promises';
import type { Target } from '../../project/paths.ts';
import { decodeTextFile, NEW_FILE, readBytes, saveBytes } from './text-file.ts';
import type { TextFile } from './text-file.ts';

const MAX_STEPS = 500;
const MAX_KEPT_MB = 32;

interface Step {
  real: string;
  /** Undefined if the change made the file. */
  before: Buffer | undefined;
  afterHash: string;
}

let steps: Step[] = [];

const hashOf = (bytes: Buffer): string => createHash('sha256').update(bytes).digest('hex');

export async function saveUndoably(target: Target, bytes: Buffer): Promise<void> {
  // A file that is too large to keep is still replaced.
  const before = await readBytes(target, MAX_KEPT_MB).catch(() => null);
  await saveBytes(target, bytes);
  if (before === null) {
    steps = steps.filter(({ real }) => real !== target.real);
    return;
  }
  steps.push({ real: target.real, before, afterHash: hashOf(bytes) });
  let size = steps.reduce((sum, step) => sum + (step.before?.length ?? 0), 0);
  while (steps.length > MAX_STEPS || size > MAX_KEPT_MB * 2 ** 20) {
    size -= steps.shift()?.before?.length ?? 0;
  }
}

/** An undo must not take away what the person or a command has written since. */
async function lastStep(target: Target): Promise<{ step: Step; now: Buffer }> {
  const step = steps.findLast(({ real }) => real === target.real);
  if (!step) throw new Error(`No write or edit of ${target.shown} is left to undo.`);
  const now = await readBytes(target, Infinity);
  if (now && hashOf(now) === step.afterHash) return { step, now };
  throw new Error(`${target.shown} has changed since the last edit, so that cannot be undone.`);
}

export async function planUndo(target: Target): Promise<{ before: string; after: TextFile }> {
  const { step, now } = await lastStep(target);
  const after = step.before ? decodeTextFile(step.before, target) : NEW_FILE;
  return { before: decodeTextFile(now, target).text, after };
}

export async function undo(target: Target): Promise<string> {
  const { step } = await lastStep(target);
  await (step.before ? saveBytes(target, step.before) : rm(target.real));
  steps = steps.filter((other) => other !== step);
  return step.before
    ? `Undid the last change of ${target.shown}.`
    : `Removed ${target.shown}, which the last change had created.`;
}
