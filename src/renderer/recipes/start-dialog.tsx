import { BookPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { previewRecipe, saveRecipe, startRecipe } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Mode } from '../../contracts/permission.ts';
import type { RecipeRequest, RecipeStart } from '../../contracts/recipe.ts';
import { navigate } from '../app/router.ts';
import { ActionButton } from '../ui/action-button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { showToast } from '../ui/toast.tsx';
import { useRecipeForm } from './recipe-form.tsx';

async function start(body: RecipeStart, mode: Mode | undefined): Promise<void> {
  navigate(`/chat/${(await dataOf(startRecipe({ body: { ...body, mode } }))).id}`);
}

async function keep(link: string): Promise<void> {
  showToast(`It is in your library as ${(await dataOf(saveRecipe({ body: { link } }))).name}.`);
}

function StartDialog(props: { request: RecipeRequest; mode?: Mode; onClose(): void }): ReactNode {
  const { preview, fields, outline, submit } = useRecipeForm(props.request);
  const { recipe } = props.request;
  return (
    <FormDialog
      isWide
      title={preview?.title ?? 'Recipe'}
      description={preview?.description}
      submitLabel="Run"
      onSubmit={() => submit((body) => start(body, props.mode))}
      onClose={props.onClose}
    >
      {fields}
      {outline}
      {preview && 'link' in recipe && (
        <ActionButton className="self-start" icon={BookPlus} run={() => keep(recipe.link)}>
          Add to the library
        </ActionButton>
      )}
    </FormDialog>
  );
}

export function openRecipeStart(request: RecipeRequest, mode?: Mode): void {
  showDialog((close) => <StartDialog request={request} mode={mode} onClose={close} />);
}

/** The words after a slash command are the value of the first parameter that needs one. */
export async function runSlashRecipe(
  path: string,
  words: string,
  { cwd, mode }: { cwd: string; mode: Mode },
): Promise<void> {
  const request: RecipeRequest = { recipe: { name: path }, cwd };
  let preview = await dataOf(previewRecipe({ body: request }));
  const key = preview.missing[0] ?? preview.parameters[0]?.key;
  if (words && key !== undefined) {
    request.params = { [key]: words };
    preview = await dataOf(previewRecipe({ body: request }));
  } else if (words) {
    throw new Error(`${preview.title} has no parameter to take “${words}”.`);
  }
  const isReady = preview.isKnown && preview.missing.length === 0 && !preview.refusal;
  return isReady ? start(request, mode) : openRecipeStart(request, mode);
}
