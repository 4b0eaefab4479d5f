import { CircleCheck, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { checkRecipe, saveRecipe } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { navigate } from '../app/router.ts';
import { plural } from '../lib/format.ts';
import { hasModifier } from '../lib/keyboard.ts';
import { useAction } from '../lib/use-action.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { Button } from '../ui/button.tsx';
import { Field, Input, Textarea } from '../ui/fields.tsx';
import { Page } from '../ui/page.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { type Draft, draft, makeRecipeFrom } from './draft.ts';

const FORMAT_HINT =
  "Goose's format. Each {{ name }} needs an entry under parameters. It may also have activities, extensions, settings, sub_recipes, response and retry.";

function leave(): void {
  navigate('/recipes');
  draft.set(null);
}

function Verdict({ text, replaces }: Draft): ReactNode {
  const { data, error } = useSWR(
    ['recipe check', useDebounced(text, 300), replaces],
    ([, settled]) => dataOf(checkRecipe({ body: { text: settled, replaces } })),
    { keepPreviousData: true },
  );
  const problem = error ? messageOf(error) : data?.problem;
  if (problem) return <ErrorNote>{problem}</ErrorNote>;
  const keys = data?.parameters.map(({ key }) => key) ?? [];
  return (
    <p role="status" className="flex min-h-8 items-center gap-2 px-2.5 text-xs text-success">
      {data && <CircleCheck className="size-3.5" />}
      {data &&
        `Valid, with ${plural(keys.length, 'parameter')}${keys.length > 0 ? `: ${keys.join(', ')}` : ''}.`}
    </p>
  );
}

export function RecipeEditor({ content }: { content: Draft }): ReactNode {
  const { chatId, ...body } = content;
  const action = useAction();
  const save = (): void => action.run(() => saveRecipe({ body }).then(leave));
  const actions = (
    <>
      {chatId && (
        <ActionButton icon={Sparkles} run={() => makeRecipeFrom(chatId, true)}>
          Have the model word it
        </ActionButton>
      )}
      <Button size="sm" onClick={leave}>
        Discard
      </Button>
      <Button size="sm" variant="primary" isBusy={action.isBusy} onClick={save}>
        Save
      </Button>
    </>
  );
  return (
    <Page
      title={body.replaces ? body.name : 'New recipe'}
      parent={{ label: 'Recipes', href: '#/recipes' }}
      actions={actions}
    >
      <div
        className="flex flex-col gap-3.5"
        onKeyDown={(event) => {
          if (!hasModifier(event) || (event.key !== 'Enter' && event.key !== 's')) return;
          event.preventDefault();
          save();
        }}
      >
        {action.error && <ErrorNote>Not saved. {action.error}</ErrorNote>}
        {!body.replaces && (
          <Field
            isOptional
            label="Name"
            hint="For its file and its slash command. By default it comes from the title."
          >
            {(control) => (
              <Input
                {...control}
                maxLength={100}
                value={body.name}
                onChange={(event) => draft.set({ ...content, name: event.target.value })}
              />
            )}
          </Field>
        )}
        <Field label="Recipe" hint={FORMAT_HINT}>
          {(control) => (
            <Textarea
              {...control}
              autoFocus
              className="max-h-[55vh]! min-h-64! font-mono text-xs leading-5"
              value={body.text}
              onChange={(event) => draft.set({ ...content, text: event.target.value })}
            />
          )}
        </Field>
        <Verdict {...content} />
      </div>
    </Page>
  );
}
