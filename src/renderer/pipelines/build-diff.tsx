import { ChevronRight, FileDiff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { getBuildDiff } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { DiffFile, DiffSummary } from '../../contracts/evidence.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { plural } from '../lib/format.ts';
import { Diff } from '../tools/call-details.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { LoadMore } from '../ui/load-more.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { Empty } from '../ui/states.tsx';
import { LineCounts } from './labels.tsx';

const FILES_AT_ONCE = 100;
/** Compiled, or the same in every server, so a reviewer wants it last. */
const ROUTINE = /^(dist\/|src\/runtime\/|\.)/;

function tellingFirst(files: DiffFile[]): DiffFile[] {
  return files.toSorted((a, b) => Number(ROUTINE.test(a.path)) - Number(ROUTINE.test(b.path)));
}

export function Patch({ diff }: { diff: DiffSummary }): ReactNode {
  const [file] = diff.files;
  if (file?.patch) return <Diff patch={file.patch} lines={200} />;
  return (
    <p className="text-xs text-muted">
      {file ? 'It is binary, empty or too large to show. Download it instead.' : 'Nothing differs.'}
    </p>
  );
}

/** Which build a diff is of, and at which stage, since an answer moves its base. */
function keyOf({ id, progress, currentStage }: Pipeline): unknown[] {
  return ['diff', id, progress.buildVersion, currentStage];
}

function FilePatch({ pipeline, path }: { pipeline: Pipeline; path: string }): ReactNode {
  const reading = useSWR([...keyOf(pipeline), path], () =>
    dataOf(getBuildDiff({ path: { pipelineId: pipeline.id }, query: { path } })),
  );
  return (
    <div className="px-2 pb-2">
      <Loaded what="the patch" reading={reading}>
        {(diff) => <Patch diff={diff} />}
      </Loaded>
    </div>
  );
}

function FileRow({ pipeline, file }: { pipeline: Pipeline; file: DiffFile }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <li>
      <button
        type="button"
        aria-expanded={isOpen}
        className="flex w-full items-center gap-2 px-2 py-1.5 text-left -outline-offset-2 hover:bg-hover"
        onClick={() => setOpen(!isOpen)}
      >
        <ChevronRight className={cx('size-3.5 text-muted', isOpen && 'rotate-90')} />
        <span className="min-w-0 flex-1 font-mono text-xs wrap-anywhere">
          <Literal text={file.path} />
        </span>
        {file.status !== 'modified' && <span className="text-xs text-muted">{file.status}</span>}
        <LineCounts {...file} />
      </button>
      {isOpen && <FilePatch pipeline={pipeline} path={file.path} />}
    </li>
  );
}

function Files({ pipeline, diff }: { pipeline: Pipeline; diff: DiffSummary }): ReactNode {
  const [limit, setLimit] = useState(FILES_AT_ONCE);
  if (diff.files.length === 0) {
    return (
      <Empty icon={FileDiff} title="No changes">
        This build is the same as the last one that was answered for.
      </Empty>
    );
  }
  return (
    <div className="flex flex-col gap-2">
      <p className="flex justify-between gap-2 text-xs text-muted">
        Build {pipeline.progress.buildVersion} changes {plural(diff.filesChanged, 'file')}
        <LineCounts {...diff} />
      </p>
      <ul aria-label="Changed files" className="divide-y overflow-hidden rounded-lg border">
        {tellingFirst(diff.files)
          .slice(0, limit)
          .map((file) => (
            <FileRow key={file.path} pipeline={pipeline} file={file} />
          ))}
      </ul>
      {diff.files.length > limit && (
        <LoadMore
          label="More files"
          isBusy={false}
          onLoad={() => setLimit(limit + FILES_AT_ONCE)}
        />
      )}
    </div>
  );
}

export function BuildDiff({ pipeline }: { pipeline: Pipeline }): ReactNode {
  const isBuilt = pipeline.progress.buildVersion !== undefined;
  const reading = useSWR(isBuilt && keyOf(pipeline), () =>
    dataOf(getBuildDiff({ path: { pipelineId: pipeline.id } })),
  );
  if (!isBuilt) {
    return (
      <Empty icon={FileDiff} title="There is no build">
        Each build shows here what it changes.
      </Empty>
    );
  }
  return (
    <Loaded what="the diff" reading={reading}>
      {(diff) => <Files pipeline={pipeline} diff={diff} />}
    </Loaded>
  );
}
