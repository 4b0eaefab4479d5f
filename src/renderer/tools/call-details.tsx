import type { ReactNode } from 'react';
import type { JsonObject } from '../../contracts/common.ts';
import type { ToolPreview } from '../../contracts/tool.ts';
import { Clamp } from '../ui/clamp.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';

export const CODE_BOX =
  'rounded-md border bg-sunken px-2.5 py-1.5 font-mono text-xs wrap-anywhere whitespace-break-spaces';

/** Exact text that wraps, and says so when it is cut. */
export function Exact({ text, lines }: { text: string; lines: number }): ReactNode {
  return (
    <Clamp text={text} lines={lines}>
      {(shown) => <Literal text={shown} />}
    </Clamp>
  );
}

const DIFF_LINES: Record<string, string> = {
  '+': 'bg-success-soft text-success',
  '-': 'bg-danger-soft text-danger',
  '@': 'text-muted',
  '\\': 'text-muted',
};

export function Diff({
  path,
  patch,
  lines,
}: {
  path?: string;
  patch: string;
  lines: number;
}): ReactNode {
  const hunks = patch.slice(Math.max(patch.search(/^@@/m), 0));
  return (
    <div className={CODE_BOX}>
      {path && (
        <div className="-mx-2.5 mb-1 border-b px-2.5 pb-1.5">
          <Literal text={path} />
        </div>
      )}
      <Clamp text={hunks.replace(/\n$/, '')} lines={lines}>
        {(shown) =>
          shown.split('\n').map((line, index) => (
            <div key={index} className={cx('-mx-2.5 flex px-2.5', DIFF_LINES[line.charAt(0)])}>
              {line.startsWith('@') || <span className="w-3.5 shrink-0">{line.charAt(0)}</span>}
              <span className="min-w-0">
                <Literal text={line.startsWith('@') ? line : line.slice(1)} />
              </span>
            </div>
          ))
        }
      </Clamp>
    </div>
  );
}

export function ArgumentList({ values, lines }: { values: JsonObject; lines: number }): ReactNode {
  const entries = Object.entries(values);
  if (entries.length === 0) return null;
  return (
    <dl className={cx(CODE_BOX, 'grid grid-cols-[fit-content(40%)_minmax(0,1fr)] gap-x-3')}>
      {entries.map(([name, value]) => (
        <div key={name} className="contents">
          <dt className="text-muted">
            <Literal text={name} />
          </dt>
          <dd>
            <Exact
              text={typeof value === 'string' && value ? value : JSON.stringify(value, null, 2)}
              lines={lines}
            />
          </dd>
        </div>
      ))}
    </dl>
  );
}

interface CallDetailsProps {
  values: JsonObject;
  preview: ToolPreview | null | undefined;
  /** How many lines to show of each long text before a click. */
  lines: number;
}

/** What a call does: a command as a command, an edit as a diff, and anything else as it is. */
export function CallDetails({ values, preview, lines }: CallDetailsProps): ReactNode {
  if (!preview) return <ArgumentList values={values} lines={lines} />;
  if (preview.type === 'diff') {
    return <Diff path={preview.path} patch={preview.patch} lines={lines} />;
  }
  const others = Object.entries(values).filter(([, value]) => value !== preview.command);
  return (
    <>
      <div className={cx(CODE_BOX, 'flex gap-2')}>
        <span aria-hidden className="text-muted select-none">
          $
        </span>
        <div className="min-w-0">
          <Exact text={preview.command} lines={lines} />
        </div>
      </div>
      <ArgumentList values={Object.fromEntries(others)} lines={lines} />
    </>
  );
}
