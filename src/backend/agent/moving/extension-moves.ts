import { isDeepStrictEqual } from 'node:util';
import { AppError } from '../../base/errors.ts';
import { joinCommandLine } from '../../extensions/config/command-line.ts';
import { entryOf, readEntries } from '../../extensions/config/entries.ts';
import type { Entry } from '../../extensions/config/entries.ts';
import { bringUnlessHere, compared, left } from './move.ts';
import type { Move, Mover } from './move.ts';

export interface Arrival {
  name: string;
  /** An entry of `config.yaml`. */
  fields: Record<string, unknown>;
  /** The values of its own `env_keys`. */
  secrets?: Map<string, string>;
  note?: string;
}

/** A query can hold a key, so an address is shown without it. */
function detailOf({ spec, enabled }: Entry): string | undefined {
  const state = enabled ? [] : ['(off)'];
  if (!spec || spec.type === 'builtin') return state[0];
  const reach =
    spec.type === 'stdio'
      ? joinCommandLine([spec.cmd, ...spec.args], process.platform)
      : spec.uri.replace(/\?.*/s, '?…').replace(/\/\/[^/]*@/, '//');
  return [reach, ...state].join(' ');
}

export function extensionMove(
  { config, extensions }: Mover,
  { name, fields, secrets = new Map(), note }: Arrival,
): Move {
  const entry = entryOf(name, fields);
  const subject = { kind: 'extension', name: entry.name, detail: detailOf(entry), note } as const;
  if (entry.problem)
    return left(subject, entry.problem.replace(/^.*? cannot be used: /, 'It cannot be used: '));
  const { key } = entry;
  const ours = readEntries(config).find((each) => each.key === key && each.fileKey !== undefined);
  const here = compared(ours, () => isDeepStrictEqual(ours?.spec, entry.spec));
  const check = (old?: Entry): void => {
    if (old?.fileKey !== undefined) throw new AppError('CONFLICT', 'Another has this name.');
  };
  return bringUnlessHere(subject, here, () => extensions.replace({ key, fields, secrets, check }));
}
