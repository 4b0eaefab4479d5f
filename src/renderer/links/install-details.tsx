import { KeyRound, type LucideIcon, Package, Replace, ShieldCheck } from 'lucide-react';
import { ShieldQuestionMark, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { changesBetween, type EntryOutline, type InstallContext } from '../../contracts/install.ts';
import { CODE_BOX, Exact } from '../tools/call-details.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';

/** Each word is a box of its own, so a space inside one cannot pass for the start of the next. */
function Words({ label, words }: { label: string; words: string[] }): ReactNode {
  return (
    <span role="group" aria-label={label} className="flex min-w-0 flex-wrap gap-1">
      {words.map((word, index) => (
        <code key={index} className="min-w-0 rounded border bg-raised px-1 text-ink">
          {word ? <Literal text={word} /> : <i className="text-muted">empty</i>}
        </code>
      ))}
    </span>
  );
}

function Note(props: { icon: LucideIcon; tone?: string; children: ReactNode }): ReactNode {
  const { icon: Icon, tone = 'text-muted', children } = props;
  return (
    <p className={cx('flex gap-1.5 text-xs', tone)}>
      <Icon className="mt-0.5 size-3.5" />
      <span className="min-w-0 wrap-anywhere">{children}</span>
    </p>
  );
}

function Side(props: { sign: string; label: string; tone: string; words: string[] }): ReactNode {
  const { sign, label, tone, words } = props;
  if (words.length === 0) return null;
  return (
    <dd className={cx('-mx-2.5 flex px-2.5 py-1', tone)}>
      <span aria-hidden className="w-3.5 shrink-0">
        {sign}
      </span>
      <Words label={label} words={words} />
    </dd>
  );
}

function Difference({ old, next }: { old: EntryOutline; next: EntryOutline }): ReactNode {
  const changes = changesBetween(old, next);
  if (changes.length === 0) return null;
  return (
    <dl className={CODE_BOX}>
      {changes.map(({ field, before, after }) => (
        <div key={field}>
          <dt className="py-0.5 font-sans text-muted">{field}</dt>
          <Side sign="-" label={`${field} now`} tone="bg-danger-soft text-danger" words={before} />
          <Side
            sign="+"
            label={`${field} after`}
            tone="bg-success-soft text-success"
            words={after}
          />
        </div>
      ))}
    </dl>
  );
}

/** The link's own words, kept apart from ours. */
function Claims({ context: { entry, details } }: { context: InstallContext }): ReactNode {
  const text = [entry.description, details].filter(Boolean).join('\n');
  if (!text) return null;
  return (
    <blockquote className="border-l-2 border-line-strong pl-2.5 text-xs wrap-anywhere whitespace-pre-wrap text-muted">
      <span className="font-medium">The link says: </span>
      <Exact text={text} lines={4} />
    </blockquote>
  );
}

/** In brief it leaves out the difference and the link's own words. The command is never cut. */
export function InstallDetails(props: { context: InstallContext; isBrief: boolean }): ReactNode {
  const { context, isBrief } = props;
  const { entry, replaces, malware, secrets } = context;
  const wanted = secrets.map(({ name, header }) => (header ? `the header ${header}` : name));
  return (
    <>
      <div className={cx(CODE_BOX, 'px-1.5!', isBrief && 'max-h-48 overflow-y-auto')}>
        <Words
          label={entry.command ? 'Command' : 'Address'}
          words={entry.command ?? [entry.uri ?? '']}
        />
      </div>
      <div className="flex flex-col gap-1">
        <Note icon={Package}>
          {entry.command ? 'Runs' : 'Connects to'} <Literal text={context.source} />
        </Note>
        {malware && (
          <Note icon={malware.verdict === 'clean' ? ShieldCheck : ShieldQuestionMark}>
            {malware.message}
          </Note>
        )}
        {wanted.length > 0 && <Note icon={KeyRound}>Wants {wanted.join(', ')}</Note>}
        {context.warnings.map((warning, index) => (
          <Note key={index} icon={TriangleAlert} tone="text-warning">
            <Literal text={warning} />
          </Note>
        ))}
        {replaces && (
          <Note icon={Replace} tone="text-warning">
            Replaces your extension <Literal text={replaces.name} /> and its saved secrets
          </Note>
        )}
      </div>
      {!isBrief && replaces && <Difference old={replaces} next={entry} />}
      {!isBrief && <Claims context={context} />}
    </>
  );
}
