import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { RecipeFact, RecipePreview } from '../../contracts/recipe.ts';
import { CODE_BOX } from '../tools/call-details.tsx';
import { Clamp } from '../ui/clamp.tsx';
import { Literal } from '../ui/literal.tsx';

const PROSE_LINES = 12;

/** Only prose is ever cut short: a command is shown whole. */
function Fact({ fact: { kind, label, text } }: { fact: RecipeFact }): ReactNode {
  return (
    <div className="contents">
      <dt className="wrap-anywhere text-muted">
        <Literal text={label} />
      </dt>
      <dd
        className={
          kind === 'command' || kind === 'address' ? CODE_BOX : 'wrap-anywhere whitespace-pre-wrap'
        }
      >
        {kind === 'text' ? (
          <Clamp text={text.trimEnd()} lines={PROSE_LINES}>
            {(shown) => <Literal text={shown} />}
          </Clamp>
        ) : (
          <Literal text={text} />
        )}
      </dd>
    </div>
  );
}

export function RecipeOutline({ preview }: { preview: RecipePreview }): ReactNode {
  return (
    <div className="flex flex-col gap-3 text-xs text-ink">
      {preview.warnings.length > 0 && (
        <ul className="flex flex-col gap-1 rounded-md bg-warning-soft px-2.5 py-2 text-warning">
          {preview.warnings.map((warning) => (
            <li key={warning} className="flex gap-2 wrap-anywhere">
              <TriangleAlert className="mt-0.5 size-3.5" />
              <span>
                <Literal text={warning} />
              </span>
            </li>
          ))}
        </ul>
      )}
      {preview.sections.map(({ title, facts }, index) => (
        <div key={index} className={index > 0 ? 'border-t pt-3' : undefined}>
          {index > 0 && (
            <h4 className="mb-2 font-medium wrap-anywhere">
              <Literal text={title} />
            </h4>
          )}
          <dl className="grid grid-cols-[8rem_minmax(0,1fr)] items-baseline gap-x-3 gap-y-2">
            {facts.map((fact, at) => (
              <Fact key={at} fact={fact} />
            ))}
          </dl>
        </div>
      ))}
    </div>
  );
}
