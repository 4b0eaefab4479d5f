import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, IconButton } from '../ui/button.tsx';
import { Input } from '../ui/fields.tsx';

export interface SecretRow {
  id: number;
  name: string;
  value: string;
  /** It has a value that the window never sees. */
  isSaved: boolean;
}

let lastId = 0;

function rowOf(name: string, isSaved: boolean): SecretRow {
  return { id: ++lastId, name, value: '', isSaved };
}

export function savedRows(names: string[] = []): SecretRow[] {
  return names.map((name) => rowOf(name, true));
}

/** A blank value is left out, which keeps the saved one or takes the environment's. */
export function valuesOf(rows: SecretRow[]): { name: string; value?: string }[] {
  return rows
    .filter(({ name, value }) => name.trim() || value)
    .map(({ name, value }) => ({ name: name.trim(), value: value.trim() || undefined }));
}

interface SecretRowsProps {
  noun: 'variable' | 'header';
  example: string;
  rows: SecretRow[];
  onChange(rows: SecretRow[]): void;
}

export function SecretRows({ noun, example, rows, onChange }: SecretRowsProps): ReactNode {
  const change = (row: SecretRow, fields: Partial<SecretRow>): void =>
    onChange(rows.map((other) => (other === row ? { ...row, ...fields } : other)));
  return (
    <fieldset className="flex min-w-0 flex-col gap-1.5">
      <legend className="mb-1 text-xs text-muted">
        <span className="mr-1.5 font-medium text-ink capitalize">{noun}s</span>
        values are stored as secrets
      </legend>
      {rows.map((row, index) => (
        <div key={row.id} className="grid grid-cols-[2fr_3fr_auto] items-center gap-1.5">
          <Input
            aria-label={`Name of ${noun} ${index + 1}`}
            required={row.value !== ''}
            autoFocus={!row.isSaved}
            readOnly={row.isSaved}
            placeholder={example}
            className="font-mono text-xs"
            value={row.name}
            onChange={(event) => change(row, { name: event.target.value })}
          />
          <Input
            aria-label={`Value of ${noun} ${index + 1}`}
            type="password"
            autoComplete="new-password"
            placeholder={row.isSaved ? 'Saved. Type to replace it' : 'Value'}
            value={row.value}
            onChange={(event) => change(row, { value: event.target.value })}
          />
          <IconButton
            label={`Remove ${noun} ${index + 1}`}
            icon={X}
            onClick={() => onChange(rows.filter((other) => other !== row))}
          />
        </div>
      ))}
      <Button
        size="sm"
        icon={Plus}
        className="self-start"
        onClick={() => onChange([...rows, rowOf('', false)])}
      >
        Add a {noun}
      </Button>
    </fieldset>
  );
}
