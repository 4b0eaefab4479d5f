import { buffer } from 'node:stream/consumers';
import * as z from 'zod';
import { openBackend } from '../../backend/backend.ts';
import { AppError, invalid, parseInput } from '../../backend/base/errors.ts';
import { decodeText } from '../../backend/base/text.ts';
import { makeFirstOwner, requireNoOwnerYet } from '../../backend/identity/first-owner.ts';
import * as people from '../../backend/identity/people.ts';
import { localOwner } from '../../backend/identity/users.ts';
import type { Store } from '../../backend/store/store.ts';
import type { Actor, Role } from '../../contracts/identity.ts';
import { Address, Invitation, Password, PersonChange, PersonName } from '../../contracts/people.ts';
import type { PasswordLink, Person } from '../../contracts/people.ts';
import { DEFAULT_ADDRESS } from '../address.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { askSecret, canAsk } from '../prompting.ts';

const USUAL_ORIGIN = `https://${DEFAULT_ADDRESS.host}:${DEFAULT_ADDRESS.port}`;

const Owner = z.object({
  email: Address,
  name: PersonName.optional(),
  password: Password.optional(),
});

interface PersonOptions extends OutputOptions {
  name?: string;
  role?: Role;
  shell?: boolean;
}

async function asOwner(work: (store: Store, actor: Actor) => Promise<void>): Promise<void> {
  refuseUnderAgent('users');
  await using backend = await openBackend(process.env);
  await work(backend.store, await localOwner(backend.store));
}

async function personNamed(store: Store, who: string): Promise<Person> {
  if (!who.includes('@')) return people.readPerson(store.db, who);
  const person = await people.personWithAddress(store.db, who.trim().toLowerCase());
  if (person) return person;
  throw new AppError('NOT_FOUND', `Nobody has the address ${who}.`);
}

function describe({ id, name, email, role, hasShell, hasPassword, usesOidc }: Person): string {
  const notes = [role, hasShell && 'shell', email && !hasPassword && !usesOidc && 'invited'];
  return `${email ?? id}  ${name} (${notes.filter(Boolean).join(', ')})`;
}

function printLink(options: OutputOptions, link: PasswordLink): void {
  printResult(options, link, link.url);
  if (options.json) return;
  printNote(`With this link ${link.person.name} chooses a password, once, within 7 days.`);
  if (link.url.startsWith(USUAL_ORIGIN))
    printNote(
      'If the server is elsewhere, put its address in place of this one, or serve with GOOSEFACTORY_PUBLIC_URL.',
    );
}

/** Spaces are part of a password, so only the end of the line goes. */
async function readPassword(isPiped: boolean): Promise<string | undefined> {
  if (isPiped) return decodeText(await buffer(process.stdin))?.replace(/\r?\n$/, '') ?? '';
  if (!canAsk()) return undefined;
  const password = await askSecret('Password');
  if (password === (await askSecret('Once more'))) return password;
  throw invalid('password', 'The two passwords differ.');
}

export function list(options: OutputOptions): Promise<void> {
  return asOwner(async (store, actor) => {
    const everyone = await people.listPeople(store, actor);
    printResult(options, everyone, everyone.map(describe).join('\n'));
  });
}

export function owner(
  email: string,
  options: PersonOptions & { passwordStdin?: boolean },
): Promise<void> {
  const named = parseInput(Owner, { email, name: options.name });
  return asOwner(async (store) => {
    await requireNoOwnerYet(store);
    const password = await readPassword(options.passwordStdin === true);
    const made = await makeFirstOwner(
      store,
      parseInput(Owner, { ...named, password }),
      USUAL_ORIGIN,
    );
    if ('url' in made) printLink(options, made);
    else printResult(options, made, `${made.person.name} can now sign in as ${named.email}.`);
  });
}

export function invite(email: string, options: PersonOptions): Promise<void> {
  const invitation = parseInput(Invitation, { ...options, email, hasShell: options.shell });
  return asOwner(async (store, actor) =>
    printLink(options, await people.invitePerson(store, actor, invitation, USUAL_ORIGIN)),
  );
}

export function reset(who: string, options: OutputOptions): Promise<void> {
  return asOwner(async (store, actor) => {
    const { id } = await personNamed(store, who);
    printLink(options, await people.createPasswordLink(store, actor, id, USUAL_ORIGIN));
  });
}

export function set(who: string, options: PersonOptions): Promise<void> {
  const change = parseInput(PersonChange, { ...options, hasShell: options.shell });
  return asOwner(async (store, actor) => {
    const { id } = await personNamed(store, who);
    const person = await people.updatePerson(store, actor, id, change);
    printResult(options, person, describe(person));
  });
}

export function remove(who: string, options: OutputOptions): Promise<void> {
  return asOwner(async (store, actor) => {
    const person = await personNamed(store, who);
    await people.removePerson(store, actor, person.id);
    printResult(options, person, `${person.name} is removed.`);
  });
}
