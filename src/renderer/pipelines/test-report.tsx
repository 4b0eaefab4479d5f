import { ChevronRight, CircleCheck, CircleMinus, CircleX, FlaskConical } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { getTestReport, runTests } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { TestCheck, TestLayer, TestReport } from '../../contracts/evidence.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { useEvents } from '../api/events.ts';
import { useLive } from '../api/use-live.ts';
import { formatSpan } from '../lib/format.ts';
import { Exact } from '../tools/call-details.tsx';
import { Button } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Figures } from '../ui/facts.tsx';
import { LoadMore } from '../ui/load-more.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Empty } from '../ui/states.tsx';
import { showToast, toastFailure } from '../ui/toast.tsx';

const CHECKS_AT_ONCE = 100;
const OUTCOMES = {
  failed: { Icon: CircleX, colour: 'text-danger', rank: 0 },
  skipped: { Icon: CircleMinus, colour: 'text-muted', rank: 1 },
  passed: { Icon: CircleCheck, colour: 'text-success', rank: 2 },
};

function Outcome({ status }: { status: TestCheck['status'] }): ReactNode {
  const { Icon, colour } = OUTCOMES[status];
  return (
    <Icon role="img" aria-hidden={false} aria-label={status} className={cx('mt-0.5', colour)} />
  );
}

function Checks({ checks }: { checks: TestCheck[] }): ReactNode {
  const [limit, setLimit] = useState(CHECKS_AT_ONCE);
  const worstFirst = checks.toSorted((a, b) => OUTCOMES[a.status].rank - OUTCOMES[b.status].rank);
  return (
    <div className="border-t bg-sunken px-3 py-2 text-xs">
      <ul className="flex flex-col gap-1.5">
        {worstFirst.slice(0, limit).map(({ name, status, detail }, at) => (
          <li key={at} className="flex gap-2 [&>svg]:mt-px">
            <Outcome status={status} />
            <div className="min-w-0 wrap-anywhere">
              {name}
              {detail && (
                <div className="whitespace-pre-wrap text-muted">
                  <Exact text={detail} lines={6} />
                </div>
              )}
            </div>
          </li>
        ))}
      </ul>
      {checks.length > limit && (
        <LoadMore label="More checks" isBusy={false} onLoad={() => setLimit(limit * 2)} />
      )}
    </div>
  );
}

function Layer({
  layer: { title, status, reason, checks, durationMs },
}: {
  layer: TestLayer;
}): ReactNode {
  const [isOpen, setOpen] = useState(status === 'failed');
  const passed = checks.filter((check) => check.status === 'passed').length;
  const ran = checks.filter((check) => check.status !== 'skipped').length;
  const heading = (
    <>
      <Outcome status={status} />
      <span className="min-w-0 flex-1 wrap-anywhere">
        {title}
        {reason && <span className="block text-xs text-muted">{reason}</span>}
      </span>
      <span className="text-xs leading-5 whitespace-nowrap text-muted tabular-nums">
        {status === 'skipped' ? 'Skipped' : `${passed}/${ran} · ${formatSpan(durationMs)}`}
      </span>
    </>
  );
  if (checks.length === 0) return <li className="flex gap-2 px-3 py-2">{heading}</li>;
  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        className="flex w-full gap-2 px-3 py-2 text-left -outline-offset-2 hover:bg-hover"
        onClick={() => setOpen(!isOpen)}
      >
        {heading}
        <ChevronRight className={cx('mt-[3px] size-3.5 text-muted', isOpen && 'rotate-90')} />
      </button>
      {isOpen && <Checks checks={checks} />}
    </li>
  );
}

function Report({ report: { results, layers, grade } }: { report: TestReport }): ReactNode {
  const { passed, failed, skipped, coveragePercent } = results;
  const verdict: Record<string, string> = grade
    ? { Grade: grade }
    : { Exercised: `${Math.round(coveragePercent)}%` };
  return (
    <>
      <Figures figures={{ Passed: passed, Failed: failed, Skipped: skipped, ...verdict }} />
      <ul aria-label="Test layers" className="divide-y overflow-hidden rounded-lg border">
        {layers.map((layer) => (
          <Layer key={layer.name + layer.status} layer={layer} />
        ))}
      </ul>
    </>
  );
}

function RunButton({ pipelineId }: { pipelineId: string }): ReactNode {
  const [isRunning, setRunning] = useState(false);
  useEvents(`pipeline:${pipelineId}`, (event) => {
    if (event.type === 'pipeline.tested' && isRunning) {
      showToast(`The tests have run: ${event.data.passed} passed, ${event.data.failed} failed.`);
    }
    if (/^pipeline\.(tested|blocked|failed|built)$/.test(event.type)) setRunning(false);
  });
  async function run(): Promise<void> {
    await runTests({ path: { pipelineId }, body: {} });
    setRunning(true);
  }
  return (
    <Button
      size="sm"
      icon={FlaskConical}
      isBusy={isRunning}
      className="self-start"
      onClick={() => isRunning || toastFailure(run())}
    >
      Run tests
    </Button>
  );
}

export function Tests({ pipeline }: { pipeline: Pipeline }): ReactNode {
  const { id: pipelineId, config, progress, status } = pipeline;
  const reading = useLive(`pipeline:${pipelineId}`, ['tests', pipelineId], () =>
    dataOf(getTestReport({ path: { pipelineId } })),
  );
  const hasSubject = progress.buildVersion !== undefined || Boolean(config.existing);
  const canRun = hasSubject && !config.manual && !progress.isWorking && status !== 'archived';
  return (
    <div className="flex flex-col gap-3">
      <Loaded what="the tests" reading={reading}>
        {(report) =>
          report ? (
            <Report report={report} />
          ) : (
            <Empty icon={FlaskConical} title="Not tested yet">
              The results show here once the testing stage has run.
            </Empty>
          )
        }
      </Loaded>
      {canRun && <RunButton pipelineId={pipelineId} />}
    </div>
  );
}
