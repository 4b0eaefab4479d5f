import type { ReactNode } from 'react';
import type { Provider, ProviderField } from '../../contracts/provider.ts';
import { safeLink } from '../lib/links.ts';
import { Disclosure } from '../ui/disclosure.tsx';
import { Field, Input } from '../ui/fields.tsx';

interface ProviderFieldsProps {
  provider: Provider;
  /** Only what the person has changed. */
  values: Record<string, string>;
  onChange(values: Record<string, string>): void;
}

function hintFor(field: ProviderField, { keyUrl }: Provider): ReactNode {
  if (field.source === 'environment') return `${field.name} is set in the environment, which wins.`;
  const href = field.secret && !field.advanced && keyUrl && safeLink(keyUrl);
  return (
    href && (
      <a
        href={href}
        target="_blank"
        rel="noreferrer noopener"
        className="text-accent-ink underline"
      >
        Get a key at {new URL(href).host}
      </a>
    )
  );
}

export function ProviderFields({ provider, values, onChange }: ProviderFieldsProps): ReactNode {
  const render = (field: ProviderField): ReactNode => (
    <Field key={field.name} label={field.label} hint={hintFor(field, provider)}>
      {(control) => (
        <Input
          {...control}
          type={field.secret ? 'password' : 'text'}
          disabled={field.source === 'environment'}
          placeholder={field.secret && field.source ? 'Set, and hidden' : (field.default ?? '')}
          value={values[field.name] ?? field.value ?? ''}
          onChange={({ target }) => {
            const { [field.name]: _earlier, ...others } = values;
            // A secret's box is always shown empty, so emptying it again must not remove the key.
            const isUntouched = field.secret && target.value === '';
            onChange(isUntouched ? others : { ...others, [field.name]: target.value });
          }}
        />
      )}
    </Field>
  );
  const advanced = provider.fields.filter((field) => field.advanced);
  return (
    <>
      {provider.fields.filter((field) => !field.advanced).map(render)}
      {advanced.length > 0 && (
        <Disclosure label="Advanced">
          <div className="flex flex-col gap-3 py-1 text-ink">{advanced.map(render)}</div>
        </Disclosure>
      )}
    </>
  );
}
