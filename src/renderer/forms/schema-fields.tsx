import type { ReactNode } from 'react';
import type { JsonObject } from '../../contracts/common.ts';
import { type ControlProps, Field, Input, Select, Switch, Textarea } from '../ui/fields.tsx';
import { type Entries, type Entry, entryOf, type FormField, type Problems } from './schema.ts';

const PLACEHOLDERS: Record<string, string> = {
  array: '["one", "two"]',
  object: '{ "name": "value" }',
  'date-time': '2030-01-31T09:00:00Z',
  uri: 'https://',
};

interface EntryControlProps {
  field: FormField;
  entry: Entry;
  control: ControlProps;
  onChange(entry: Entry): void;
}

function EntryControl({ field, entry, control, onChange }: EntryControlProps): ReactNode {
  if (typeof entry === 'boolean') {
    return <Switch {...control} checked={entry} onCheckedChange={onChange} />;
  }
  if (typeof entry === 'string') {
    const { format, type } = field.schema;
    const text = {
      ...control,
      value: entry,
      placeholder: PLACEHOLDERS[String(format ?? type)],
      onChange: (event: { target: { value: string } }) => onChange(event.target.value),
    };
    if (field.kind === 'number') return <Input {...text} inputMode="decimal" />;
    if (format) return <Input {...text} type={format === 'date' ? 'date' : 'text'} />;
    return <Textarea {...text} className={field.kind === 'json' ? 'font-mono' : undefined} />;
  }
  if (field.kind === 'choice') {
    return (
      <Select
        {...control}
        value={entry[0] ?? ''}
        onChange={({ target }) => onChange(target.value === '' ? [] : [Number(target.value)])}
      >
        <option value="">Choose…</option>
        {field.options.map((option, at) => (
          <option key={at} value={at}>
            {option.label}
          </option>
        ))}
      </Select>
    );
  }
  return (
    <div {...control} role="group" aria-label={field.label} className="flex flex-wrap gap-x-4">
      {field.options.map((option, at) => (
        <label key={at} className="flex h-6 items-center gap-1.5">
          <input
            type="checkbox"
            className="accent-accent"
            checked={entry.includes(at)}
            onChange={({ target }) =>
              onChange(target.checked ? [...entry, at] : entry.filter((other) => other !== at))
            }
          />
          {option.label}
        </label>
      ))}
    </div>
  );
}

interface SchemaFieldsProps {
  fields: FormField[];
  initial: JsonObject;
  entries: Entries;
  problems: Problems | undefined;
  onChange(entries: Entries): void;
}

export function SchemaFields(props: SchemaFieldsProps): ReactNode {
  return props.fields.map((field) => (
    <Field
      key={field.name}
      label={field.label}
      hint={field.description}
      error={props.problems?.get(field.name)}
      isOptional={!field.isRequired}
    >
      {(control) => (
        <EntryControl
          field={field}
          control={control}
          entry={entryOf(field, props.initial, props.entries)}
          onChange={(entry) => props.onChange(new Map(props.entries).set(field.name, entry))}
        />
      )}
    </Field>
  ));
}
