import { type ChangeEvent, useState } from 'react';

interface Binding {
  value: string;
  onChange(event: ChangeEvent<{ value: string }>): void;
}

/** A form's texts, and a function that ties a control to one of them. */
export function useFields<Name extends string>(
  initial: Record<Name, string>,
): [Record<Name, string>, (name: Name) => Binding] {
  const [values, setValues] = useState(initial);
  return [
    values,
    (name) => ({
      value: values[name],
      onChange: ({ target }) => setValues({ ...values, [name]: target.value }),
    }),
  ];
}
