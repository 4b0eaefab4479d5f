import { FileText, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { messageOf } from '../../client/errors.ts';
import { IconButton } from '../ui/button.tsx';
import { Field, Textarea } from '../ui/fields.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { readDescription } from './description-file.ts';

export interface Description {
  spec: string;
  /** When `spec` is the text of a file, which may be too long to show. */
  fileName?: string;
}

interface DescriptionFieldProps {
  value: Description;
  onChange(value: Description): void;
}

export function DescriptionField({ value, onChange }: DescriptionFieldProps): ReactNode {
  const [error, setError] = useState<string | null>(null);
  function take(file: File): void {
    setError(null);
    readDescription(file).then(
      (spec) => onChange({ spec, fileName: file.name }),
      (failure: unknown) => setError(messageOf(failure)),
    );
  }
  if (value.fileName) {
    return (
      <div className="flex items-center gap-2 rounded-md border bg-sunken py-1 pr-1 pl-2.5">
        <FileText className="text-muted" />
        <span className="flex-1 truncate">{value.fileName}</span>
        <IconButton label="Remove the file" icon={X} onClick={() => onChange({ spec: '' })} />
      </div>
    );
  }
  return (
    <div
      className="flex flex-col gap-2"
      onDrop={({ dataTransfer: { files } }) => files[0] && take(files[0])}
    >
      <Field label="API description">
        {(control) => (
          <Textarea
            {...control}
            required
            autoFocus
            className="max-h-40! min-h-18 font-mono text-xs"
            placeholder="A URL, a path, or the description itself"
            value={value.spec}
            onChange={(event) => onChange({ spec: event.target.value })}
          />
        )}
      </Field>
      <div className="flex items-center gap-2 text-xs text-muted">
        <FileButton label="Choose a file" onPick={take} />
        or drop one here
      </div>
      {error && <ErrorNote>{error}</ErrorNote>}
    </div>
  );
}
