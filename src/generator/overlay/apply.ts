import { messageOf } from '../../backend/base/errors.ts';
import { conformArguments } from '../../runtime/schema/conform.ts';
import { schemaAt } from '../../runtime/schema/resolve.ts';
import { inputOf } from '../../runtime/tools/input.ts';
import type { Definitions, Operation, Task } from '../../runtime/types.ts';
import { RESERVED_TOOLS } from '../catalog/names.ts';
import type { Draft, Warnings } from '../description.ts';
import { compact } from '../loose.ts';
import { refusal } from '../source/limits.ts';
import type { Overlay, Rule } from './schema.ts';
import { readTask } from './tasks.ts';

export interface Candidate {
  draft: Draft;
  operation: Operation;
}

interface Applied {
  kept: (Candidate & { rule: Rule })[];
  pinned: Set<string>;
  tasks: Task[];
}

/** An operation goes by its generated name, its id in the description, or its method and path. */
function keysOf({ draft, operation }: Candidate): (string | undefined)[] {
  return [operation.id, draft.sourceId, `${draft.method} ${draft.path}`];
}

function matcher(key: string): (candidate: Candidate) => boolean {
  const shape = new RegExp(
    `^${key
      .split('*')
      .map((part) => part.replace(/\W/g, '\\$&'))
      .join('.*')}$`,
  );
  return (candidate) => keysOf(candidate).some((each) => each !== undefined && shape.test(each));
}

function checkFixed(operation: Operation, schemas: Definitions): void {
  for (const [path, value] of Object.entries(operation.fixed ?? {})) {
    const schema = schemaAt(inputOf(operation), path, schemas);
    if (!schema && !(operation.body && path.startsWith('body.'))) {
      throw refusal(`The overlay fixes "${path}", which is not an argument of ${operation.id}.`);
    }
    try {
      conformArguments({ [path]: value }, { properties: { [path]: schema ?? {} } }, schemas);
    } catch (error) {
      throw refusal(
        `The overlay fixes a wrong value for ${operation.id}: ${messageOf(error).replace(/^.*\n- /, '')}`,
      );
    }
  }
}

export function applyOverlay(
  candidates: Candidate[],
  overlay: Overlay,
  schemas: Definitions,
  warnings: Warnings,
): Applied {
  const rules = Object.entries(overlay.tools ?? {}).map(([key, rule]) => ({
    key,
    rule,
    matches: matcher(key),
  }));
  for (const { key, matches } of rules) {
    // An operation may have left the API, which is no reason to stop a rebuild.
    if (!candidates.some(matches)) warnings.add(`The overlay's "${key}" matches no operation.`);
  }
  const all = candidates.map((candidate) => {
    const own = rules.filter(({ matches }) => matches(candidate)).map(({ rule }) => rule);
    const rule = Object.assign({}, ...own) as Rule;
    const fixed = Object.fromEntries(
      [candidate.operation, ...own].flatMap((each) => Object.entries(each?.fixed ?? {})),
    );
    const { name: id, title, description, access, hide } = rule;
    const changes = { id, title, description, access, hidden: hide || undefined };
    const operation = {
      ...candidate.operation,
      ...(compact(changes) as Partial<Operation>),
      ...(Object.keys(fixed).length > 0 && { fixed }),
    };
    checkFixed(operation, schemas);
    return { draft: candidate.draft, operation, rule, keys: keysOf(candidate) };
  });

  const find = (key: string): Operation | undefined =>
    (
      all.find(({ operation }) => operation.id === key) ??
      all.find(({ keys }) => keys.includes(key))
    )?.operation;
  const tasks = Object.entries(overlay.tasks ?? {}).map(([id, task]) =>
    readTask(id, task, find, warnings),
  );
  const called = new Set(tasks.flatMap(({ steps }) => steps.map(({ call }) => call)));
  const kept = all.filter(({ operation }) => !operation.hidden || called.has(operation.id));
  const names = new Set<string>(RESERVED_TOOLS);
  for (const { id } of [...kept.map(({ operation }) => operation), ...tasks]) {
    if (names.has(id)) throw refusal(`The overlay gives the name ${id} to a second tool.`);
    names.add(id);
  }
  const pinned = kept
    .filter(({ rule }) => rule.pin && !rule.hide)
    .map(({ operation }) => operation.id);
  return { kept, pinned: new Set(pinned), tasks };
}
