// A preview and an import make the same list of moves. Only an import carries them out.
import { existsSync, readdirSync } from 'node:fs';
import type { Actor } from '../../../contracts/identity.ts';
import type { MovedItem, MoveKind } from '../../../contracts/moving.ts';
import type { Extensions } from '../../extensions/extensions.ts';
import type { Secrets } from '../../identity/secrets.ts';
import type { Importer } from './chats/importing.ts';

export type Mover = Importer & { secrets: Secrets; extensions: Extensions };

export interface Moving {
  mover: Mover;
  actor: Actor;
}

export interface Move extends MovedItem {
  /** What it throws leaves the item behind, with the cause. */
  bring?(): unknown;
}

type Subject = Pick<MovedItem, 'kind' | 'name' | 'detail' | 'note'>;

/** One kind of thing. Its moves are listed after those of the stages before it are carried out. */
export interface Stage {
  kind: MoveKind;
  /** Stands for the items when they cannot even be listed. */
  name: string;
  moves(): Iterable<Move> | AsyncIterable<Move>;
}

export function left(subject: Subject, note: string): Move {
  return { ...subject, outcome: 'left', note };
}

/** What is here is never replaced. */
export function bringUnlessHere(
  subject: Subject,
  here: 'nothing' | 'the same' | 'another',
  bring: () => unknown,
): Move {
  if (here === 'nothing') return { ...subject, outcome: 'brought', bring };
  if (here === 'the same') return { ...subject, outcome: 'present', note: undefined };
  return left(subject, 'You have a different one here, which is kept.');
}

export function compared(ours: unknown, isSame: () => boolean): 'nothing' | 'the same' | 'another' {
  if (ours === undefined || ours === null) return 'nothing';
  return isSame() ? 'the same' : 'another';
}

export function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder).sort() : [];
}
