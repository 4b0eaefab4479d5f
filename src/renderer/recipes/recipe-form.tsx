// A recipe's parameters, its folder and what it will run: for starting it and for scheduling it.
import { type ReactNode, useId, useState } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { previewRecipe } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { RecipePreview, RecipeRequest, RecipeStart } from '../../contracts/recipe.ts';
import { useSettings } from '../api/config.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { Badge } from '../ui/badge.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Field, Input } from '../ui/fields.tsx';
import { ErrorNote, Loading } from '../ui/states.tsx';
import { ParameterField } from './parameter-field.tsx';
import { RecipeOutline } from './recipe-outline.tsx';

export interface RecipeForm {
  preview: RecipePreview | undefined;
  fields: ReactNode;
  outline: ReactNode;
  /** Sends the request with the fingerprint of the preview that is on screen. */
  submit<Result>(send: (start: RecipeStart) => Promise<Result>): Promise<Result>;
}

function Outline({ preview, isLink }: { preview: RecipePreview; isLink: boolean }): ReactNode {
  const id = useId();
  const outline = <RecipeOutline preview={preview} />;
  if (preview.isKnown && !isLink)
    return <Disclosure label="What it will run">{outline}</Disclosure>;
  return (
    <section aria-labelledby={id} className="flex flex-col gap-3 rounded-lg border p-3">
      <div className="flex items-center gap-2">
        <h3 id={id} className="font-medium">
          What it will run
        </h3>
        <Badge tone="warning">{isLink ? 'From a link' : 'New or changed'}</Badge>
      </div>
      {outline}
    </section>
  );
}

export function useRecipeForm(initial: RecipeRequest): RecipeForm {
  const usualFolder = useSettings().data?.cwd;
  const [request, setRequest] = useState(initial);
  const formId = useId();
  const {
    data: preview,
    error,
    mutate,
  } = useSWR(
    ['recipe preview', formId, useDebounced(request)],
    ([, , body]) => dataOf(previewRecipe({ body })),
    // What is on screen changes only when the person changes something, or tries to run it.
    { keepPreviousData: true, revalidateOnFocus: false, shouldRetryOnError: false },
  );
  const problem = error ? messageOf(error) : preview?.refusal;
  const fields = preview && (
    <>
      {preview.parameters.map((parameter) => (
        <ParameterField
          key={parameter.key}
          parameter={parameter}
          // A link may open while the person types elsewhere.
          autoFocus={'name' in request.recipe && parameter.key === preview.missing[0]}
          value={request.params?.[parameter.key] ?? preview.values[parameter.key] ?? ''}
          onChange={(value) =>
            setRequest({ ...request, params: { ...request.params, [parameter.key]: value } })
          }
        />
      ))}
      <Field label="Working folder">
        {(control) => (
          <Input
            {...control}
            required
            className="font-mono"
            value={request.cwd ?? usualFolder ?? ''}
            onChange={(event) => setRequest({ ...request, cwd: event.target.value })}
          />
        )}
      </Field>
    </>
  );
  return {
    preview,
    fields,
    outline: (
      <>
        {problem && <ErrorNote>{problem}</ErrorNote>}
        {preview && <Outline preview={preview} isLink={'link' in request.recipe} />}
        {!preview && !error && <Loading label="Reading the recipe" />}
      </>
    ),
    submit: (send) =>
      send({ ...request, fingerprint: preview?.fingerprint }).catch((failure: unknown) => {
        void mutate();
        throw messageOf(failure) === problem ? new Error('It cannot run as it is.') : failure;
      }),
  };
}
