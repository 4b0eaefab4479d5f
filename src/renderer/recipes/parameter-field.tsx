import type { ReactNode } from 'react';
import type { RecipeParameter } from '../../contracts/recipe.ts';
import { sentence } from '../lib/format.ts';
import { type ControlProps, Field, Input, Select, Textarea } from '../ui/fields.tsx';

interface ParameterFieldProps {
  parameter: RecipeParameter;
  value: string;
  autoFocus: boolean;
  onChange(value: string): void;
}

const SHAPES = { number: /^(?:-?\d*\.?\d*)$/, date: /^(?:\d{4}-\d\d-\d\d)?$/ };

function controlFor(
  { parameter, value, autoFocus, onChange }: ParameterFieldProps,
  control: ControlProps,
): ReactNode {
  const { inputType, options } = parameter;
  const common = {
    ...control,
    value,
    autoFocus,
    required: parameter.default === undefined,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  const choices = inputType === 'boolean' ? ['true', 'false'] : inputType === 'select' && options;
  if (choices) {
    return (
      <Select {...common}>
        {[...new Set([...(choices.includes(value) ? [] : [value]), ...choices])].map((choice) => (
          <option key={choice} value={choice}>
            {choice || 'Choose'}
          </option>
        ))}
      </Select>
    );
  }
  if (inputType === 'file')
    return <Input {...common} className="font-mono" placeholder="The path of a file" />;
  // These controls show nothing for a value of another shape, which would still be used.
  if ((inputType === 'number' || inputType === 'date') && SHAPES[inputType].test(value)) {
    return <Input {...common} type={inputType} step="any" />;
  }
  return <Textarea {...common} />;
}

export function ParameterField(props: ParameterFieldProps): ReactNode {
  const { key, description, default: fallback } = props.parameter;
  return (
    <Field label={sentence(key)} hint={description} isOptional={fallback !== undefined}>
      {(control) => controlFor(props, control)}
    </Field>
  );
}
