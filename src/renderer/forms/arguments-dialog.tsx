import { type ReactNode, useState } from 'react';
import { messageOf } from '../../client/errors.ts';
import type { JsonObject } from '../../contracts/common.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Textarea } from '../ui/fields.tsx';
import { SchemaFields } from './schema-fields.tsx';
import { defaultsOf, type Entries, fieldsOf, isObject, readForm } from './schema.ts';

function parseArguments(json: string): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (cause) {
    throw new Error(`The arguments are not JSON: ${messageOf(cause)}`, { cause });
  }
  if (!isObject(value)) throw new Error('The arguments must be a JSON object.');
  return value;
}

interface ArgumentsDialogProps {
  title: string;
  description: ReactNode;
  submitLabel: string;
  schema: JsonObject;
  /** The schema's defaults, when not given. */
  initial?: JsonObject;
  onSubmit(values: JsonObject): Promise<unknown>;
  onClose(): void;
}

/** A tool's arguments in a form made from its schema, or as JSON where a form falls short. */
export function ArgumentsDialog({ schema, ...props }: ArgumentsDialogProps): ReactNode {
  const fields = fieldsOf(schema, props.initial);
  const initial = props.initial ?? defaultsOf(fields);
  const [entries, setEntries] = useState<Entries>(new Map());
  const [json, setJson] = useState<string | null>(null);
  const [wasTried, setTried] = useState(false);
  const { values, problems } = readForm(fields, initial, entries);

  async function submit(): Promise<unknown> {
    if (json !== null) return props.onSubmit(parseArguments(json));
    setTried(true);
    if (problems.size > 0) throw new Error(`Check ${[...problems.keys()].join(', ')}.`);
    return props.onSubmit(values);
  }

  return (
    <FormDialog {...props} isWide onSubmit={submit}>
      {json === null ? (
        <>
          {fields.length === 0 && <p className="text-muted">This tool names no arguments.</p>}
          <SchemaFields
            fields={fields}
            initial={initial}
            entries={entries}
            problems={wasTried ? problems : undefined}
            onChange={setEntries}
          />
          <Button
            variant="ghost"
            size="sm"
            className="-my-1 -ml-2.5 self-start"
            onClick={() => setJson(JSON.stringify(values, null, 2))}
          >
            Edit as JSON
          </Button>
        </>
      ) : (
        <Field label="Arguments as JSON">
          {(control) => (
            <Textarea
              {...control}
              autoFocus
              className="min-h-32 font-mono"
              value={json}
              onChange={(event) => setJson(event.target.value)}
            />
          )}
        </Field>
      )}
    </FormDialog>
  );
}
