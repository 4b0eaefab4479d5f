// What a pipeline's task asks about.
import type { ReactNode } from 'react';
import type { DriftContext, FixContext, GateContext } from '../../contracts/pipeline-tasks.ts';
import { plural } from '../lib/format.ts';
import { GradeBadge, LineCounts, TestsBadge } from '../pipelines/labels.tsx';
import { Exact } from '../tools/call-details.tsx';
import { Badge } from '../ui/badge.tsx';
import { Literal } from '../ui/literal.tsx';

interface BodyProps<Context> {
  context: Context;
  lines: number;
}

export function Words({ text, lines }: { text: string | undefined; lines: number }): ReactNode {
  if (!text) return null;
  return (
    <p className="wrap-anywhere whitespace-pre-wrap text-muted">
      <Exact text={text} lines={lines} />
    </p>
  );
}

export function Points(props: { title: string; points?: string[]; lines: number }): ReactNode {
  const { title, points = [], lines } = props;
  if (points.length === 0) return null;
  return (
    <div className="text-xs">
      <p className="font-medium">{title}</p>
      {/* Not list items: in the queue, those are the tasks. */}
      {points.slice(0, lines).map((point, at) => (
        <p
          key={at}
          className="pl-3 -indent-3 wrap-anywhere text-muted before:inline-block before:w-3 before:indent-0 before:content-['•']"
        >
          <Literal text={point} />
        </p>
      ))}
      {points.length > lines && <p className="text-muted">and {points.length - lines} more</p>}
    </div>
  );
}

export function GateBody({ context, lines }: BodyProps<GateContext>): ReactNode {
  const { testResults, grade, diffSummary, approvers, requiredApprovers } = context;
  return (
    <>
      <Words text={context.summary} lines={lines} />
      <div className="flex flex-wrap items-center gap-1.5 empty:hidden">
        {grade && <GradeBadge grade={grade} />}
        {testResults && <TestsBadge results={testResults} />}
        {Boolean(testResults?.skipped) && <Badge>{testResults?.skipped} skipped</Badge>}
        {diffSummary && (
          <span className="text-xs text-muted">
            {plural(diffSummary.filesChanged, 'file')} <LineCounts {...diffSummary} />
          </span>
        )}
      </div>
      <Points
        title="Lessons to check"
        points={context.lessons?.map(({ text }) => text)}
        lines={Math.ceil(lines / 4)}
      />
      {requiredApprovers > 1 && (
        <p className="text-xs wrap-anywhere text-muted">
          {approvers.length} of {requiredApprovers} approvals
          {approvers.length > 0 && `: ${approvers.map(({ name }) => name).join(', ')}`}
        </p>
      )}
    </>
  );
}

export function FixBody({ context, lines }: BodyProps<FixContext>): ReactNode {
  const { summary, details, requestedChanges, testResults } = context;
  const failures = testResults?.failureDetails?.map(
    ({ testName, error }) => `${testName}: ${error}`,
  );
  const isBrief = lines <= 4;
  return (
    <>
      <Words text={summary} lines={lines} />
      <Points title="Requested changes" points={requestedChanges} lines={lines} />
      {testResults && (
        <div>
          <TestsBadge results={testResults} />
        </div>
      )}
      {!isBrief && <Points title="Failures" points={failures} lines={Math.ceil(lines / 4)} />}
      {!isBrief && (
        <div className="text-xs empty:hidden">
          <Words text={details} lines={lines} />
        </div>
      )}
    </>
  );
}

export function DriftBody({ context, lines }: BodyProps<DriftContext>): ReactNode {
  return (
    <>
      <Words text={context.summary} lines={lines} />
      <Points title="Breaking changes" points={context.breakingChanges} lines={lines} />
      <Points title="Other changes" points={context.otherChanges} lines={Math.ceil(lines / 2)} />
    </>
  );
}
