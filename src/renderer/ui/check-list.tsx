import type { ReactNode } from 'react';

interface CheckListProps<Name> {
  legend: string;
  all: readonly Name[];
  chosen: Name[];
  onChange(chosen: Name[]): void;
}

/** Checkboxes for names out of the API, such as scopes. */
export function CheckList<Name extends string>(props: CheckListProps<Name>): ReactNode {
  const { legend, all, chosen, onChange } = props;
  const toggle = (name: Name): void =>
    onChange(all.filter((each) => chosen.includes(each) !== (each === name)));
  return (
    <fieldset className="grid gap-x-3 sm:grid-cols-2">
      <legend className="mb-1 text-xs font-medium">{legend}</legend>
      {all.map((name) => (
        <label key={name} className="flex h-7 items-center gap-2 font-mono text-xs">
          <input
            type="checkbox"
            className="size-4 accent-accent"
            checked={chosen.includes(name)}
            onChange={() => toggle(name)}
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}
