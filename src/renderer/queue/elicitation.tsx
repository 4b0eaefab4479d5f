import { ExternalLink } from 'lucide-react';
import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { JsonObject } from '../../contracts/common.ts';
import { SchemaFields } from '../forms/schema-fields.tsx';
import { defaultsOf, type Entries, fieldsOf, readForm } from '../forms/schema.ts';
import { safeLink } from '../lib/links.ts';
import { createStore, useSelected } from '../lib/store.ts';
import { CODE_BOX } from '../tools/call-details.tsx';
import { buttonClass } from '../ui/button.tsx';
import { cx } from '../ui/cx.ts';
import { Literal } from '../ui/literal.tsx';
import { ErrorNote } from '../ui/states.tsx';

interface FormState {
  entries: Entries;
  wasTried: boolean;
}

const BLANK: FormState = { entries: new Map(), wasTried: false };

/** By task, so that the queue, the chat and the context panel all show one form. */
const forms = createStore<Record<string, FormState>>({});

function changeForm(taskId: string, change: Partial<FormState>): void {
  forms.update((all) => ({ ...all, [taskId]: { ...(all[taskId] ?? BLANK), ...change } }));
}

export function forgetForm(taskId: string): void {
  forms.update(({ [taskId]: _forgotten, ...others }) => others);
}

/** The form's values, or null while it has problems, which it then shows. */
export function submitForm(taskId: string, schema: JsonObject): JsonObject | null {
  const fields = fieldsOf(schema);
  const { entries } = forms.get()[taskId] ?? BLANK;
  const { values, problems } = readForm(fields, defaultsOf(fields), entries);
  flushSync(() => changeForm(taskId, { wasTried: true }));
  // A long form may have its problem out of sight.
  const place = document.activeElement?.closest('aside, section, [role=group]');
  place?.querySelector<HTMLElement>('[aria-invalid]')?.focus();
  return problems.size === 0 ? values : null;
}

export function ElicitationForm(props: { taskId: string; schema: JsonObject }): ReactNode {
  const { entries, wasTried } = useSelected(forms, (all) => all[props.taskId] ?? BLANK);
  const fields = fieldsOf(props.schema);
  const initial = defaultsOf(fields);
  const problems = wasTried ? readForm(fields, initial, entries).problems : undefined;
  const unfinished = fields.filter((field) => problems?.has(field.name));
  return (
    <div className="flex flex-col gap-2.5">
      <SchemaFields
        fields={fields}
        initial={initial}
        entries={entries}
        problems={problems}
        onChange={(changed) => changeForm(props.taskId, { entries: changed })}
      />
      {unfinished.length > 0 && (
        <ErrorNote>Not sent. Check {unfinished.map((field) => field.label).join(', ')}.</ErrorNote>
      )}
    </div>
  );
}

export function ElicitationLink({ url }: { url: string }): ReactNode {
  const href = safeLink(url);
  return (
    <>
      <div className={CODE_BOX}>
        <Literal text={href ?? url} />
      </div>
      {href ? (
        <a
          href={href}
          target="_blank"
          rel="noreferrer noopener"
          className={cx(buttonClass('secondary', 'sm'), 'max-w-full self-start')}
        >
          <ExternalLink />
          <span className="truncate">Open {new URL(href).host}</span>
        </a>
      ) : (
        <ErrorNote>This is not a web address, so it cannot be opened.</ErrorNote>
      )}
    </>
  );
}
