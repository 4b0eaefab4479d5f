// What a run that waits for acceptance did, and how its checks went.
import { Check, CircleHelp, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AcceptanceContext, RunCheck } from '../../contracts/acceptance.ts';
import type { DiffFile } from '../../contracts/evidence.ts';
import { plural } from '../lib/format.ts';
import { LineCounts } from '../pipelines/labels.tsx';
import { CODE_BOX, Diff, Exact } from '../tools/call-details.tsx';
import { Badge } from '../ui/badge.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { Points } from './pipeline-body.tsx';

const OUTPUT_LINES = 8;
const PATCH_LINES = 40;

const MARKS = {
  passed: { icon: Check, tone: 'text-success', label: 'Passed' },
  failed: { icon: X, tone: 'text-danger', label: 'Failed' },
  review: { icon: CircleHelp, tone: 'text-warning', label: 'For you to judge' },
};

function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div role="group" aria-label={title} className="mt-2 flex flex-col gap-1.5 text-xs">
      <p className="font-medium">{title}</p>
      {children}
    </div>
  );
}

function CheckRow({ check }: { check: RunCheck }): ReactNode {
  const { icon: Icon, tone, label } = MARKS[check.status];
  const isTyped = check.kind === 'command' || check.kind === 'artifact';
  return (
    <div className="flex gap-1.5">
      <Icon role="img" aria-hidden={false} aria-label={label} className={cx('size-4', tone)} />
      <div className="flex min-w-0 flex-1 flex-col gap-1 wrap-anywhere">
        <p className={isTyped ? 'font-mono' : undefined}>
          <Literal text={check.name} />
        </p>
        {check.output && (
          <div className={CODE_BOX}>
            <Exact text={check.output} lines={OUTPUT_LINES} />
          </div>
        )}
      </div>
    </div>
  );
}

function FileChange({ file: { path, status, patch } }: { file: DiffFile }): ReactNode {
  const name = status === 'modified' ? path : `${path} (${status})`;
  if (patch) return <Diff path={name} patch={patch} lines={PATCH_LINES} />;
  return (
    <div className={CODE_BOX}>
      <Literal text={name} />
      <p className="font-sans text-muted">It has no text to show, or too much.</p>
    </div>
  );
}

interface AcceptanceBodyProps {
  context: AcceptanceContext;
  lines: number;
  isBrief: boolean;
}

export function AcceptanceBody({ context, lines, isBrief }: AcceptanceBodyProps): ReactNode {
  const { checks, diffSummary, details, reasons, summary } = context;
  const passed = checks.filter(({ status }) => status === 'passed').length;
  const unlisted = diffSummary.filesChanged - diffSummary.files.length;
  return (
    <>
      <Points title="Why it needs you" points={reasons} lines={lines} />
      <div className="flex flex-wrap items-center gap-1.5">
        <Badge tone={passed === checks.length ? 'success' : 'warning'}>
          {passed}/{plural(checks.length, 'check')}
        </Badge>
        <span className="text-xs text-muted">
          {plural(diffSummary.filesChanged, 'file')} <LineCounts {...diffSummary} />
        </span>
      </div>
      {!isBrief && (
        <>
          <Section title="Asked for">
            <p className="wrap-anywhere whitespace-pre-wrap text-muted">
              <Exact text={summary} lines={OUTPUT_LINES} />
            </p>
          </Section>
          {details && (
            <Section title="The agent says">
              <p className="wrap-anywhere whitespace-pre-wrap text-muted">
                <Exact text={details} lines={OUTPUT_LINES} />
              </p>
            </Section>
          )}
          <Section title="Checks">
            {checks.map((check, at) => (
              <CheckRow key={at} check={check} />
            ))}
          </Section>
          <Section title="Changes">
            {diffSummary.files.map((file) => (
              <FileChange key={file.path} file={file} />
            ))}
            {unlisted > 0 && <p className="text-muted">and {plural(unlisted, 'more file')}</p>}
            {diffSummary.filesChanged === 0 && <p className="text-muted">No file changed.</p>}
          </Section>
        </>
      )}
    </>
  );
}
