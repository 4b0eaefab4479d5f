import { moveIn } from '../../backend/agent/moving/moving.ts';
import { openBackend } from '../../backend/backend.ts';
import { localOwner } from '../../backend/identity/users.ts';
import { KIND_NAMES, SOURCE_NAMES } from '../../contracts/moving.ts';
import type { MovedItem, MoveReport, MoveSource } from '../../contracts/moving.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import type { Desk } from '../chat/finding.ts';
import { printNote, printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { agreesTo, canAsk } from '../prompting.ts';

const MAX_NAMED_CHATS = 5;

interface ImportFlags extends OutputOptions {
  dryRun?: boolean;
  from?: string;
  yes?: boolean;
}

function lineOf({ name, detail, note }: MovedItem): string {
  return `    ${name}${detail ? `: ${detail}` : ''}${note ? `\n      ${note}` : ''}`;
}

function sectionOf(title: string, items: MovedItem[]): string[] {
  const groups = [...Map.groupBy(items, ({ kind }) => kind)].flatMap(([kind, own]) => {
    const isLong = kind === 'chat' && own[0]?.outcome === 'brought';
    const named = isLong ? own.slice(-MAX_NAMED_CHATS) : own;
    const more = own.length > named.length ? [`    and ${own.length - named.length} more`] : [];
    return [`  ${KIND_NAMES[kind]} (${own.length})`, ...named.map(lineOf), ...more];
  });
  return items.length > 0 ? [[title, ...groups].join('\n')] : [];
}

function reportText({ source, places, dryRun, items }: MoveReport): string {
  const { brought = [], present = [], left = [] } = Object.groupBy(items, (it) => it.outcome);
  const counts = [
    `${brought.length} ${dryRun ? 'to bring' : 'brought'}`,
    `${present.length} here already`,
    `${left.length} left behind`,
  ];
  return [
    `From ${SOURCE_NAMES[source]}: ${places.join(', ')}`,
    ...sectionOf(dryRun ? 'To bring' : 'Brought', brought),
    ...sectionOf('Left behind', left),
    `${counts.join(', ')}. The files of ${SOURCE_NAMES[source]} are unchanged.`,
  ].join('\n\n');
}

export async function moveAt(
  { backend, owner }: Desk,
  source: MoveSource,
  flags: ImportFlags,
): Promise<void> {
  const request = { source, from: flags.from, project: process.cwd() };
  const asksFirst = !flags.dryRun && !flags.yes && !flags.json && canAsk();
  if (asksFirst) {
    const preview = await moveIn(backend, owner, { ...request, dryRun: true });
    printNote(reportText(preview));
    const hasNews = preview.items.some(({ outcome }) => outcome === 'brought');
    if (!hasNews || !(await agreesTo('Bring these over?'))) return;
  }
  const report = await moveIn(backend, owner, { ...request, dryRun: flags.dryRun });
  printResult(flags, report, reportText(report));
}

export async function move(source: MoveSource, flags: ImportFlags): Promise<void> {
  // It adds extensions, and can loosen the permission mode.
  if (!flags.dryRun) refuseUnderAgent('import');
  await using backend = await openBackend(process.env);
  await moveAt({ backend, owner: await localOwner(backend.store) }, source, flags);
}
