// What can be done with the library and its recipes.
import { CalendarClock, Copy, FileDown, Link, Pencil, Trash2 } from 'lucide-react';
import { deleteRecipe, getRecipeLink, getRecipeText } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { decodeText } from '../../contracts/encoding.ts';
import { MAX_RECIPE_LENGTH, type RecipeSummary } from '../../contracts/recipe.ts';
import { ShareDialog } from '../extensions/share-dialog.tsx';
import type { Command } from '../lib/command.ts';
import { saveFile } from '../lib/save-file.ts';
import { openScheduleDialog } from '../schedules/schedule-dialog.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { openEditor } from './draft.ts';

const EXAMPLE = `version: 1.0.0
title: Weekly summary
description: Sums up the week's commits
instructions: |
  Be brief, and group the changes by subject.
prompt: |
  Sum up the last week's commits for {{ audience }}.
parameters:
  - key: audience
    description: Who will read it?
    input_type: string
    requirement: optional
    default: the team
activities:
  - Make it shorter
`;

export function writeNewRecipe(): void {
  openEditor({ name: '', text: EXAMPLE });
}

/** Into the editor, so that it is read and any fault is mended before it is saved. */
export async function importRecipe(file: File): Promise<void> {
  if (file.size > MAX_RECIPE_LENGTH) throw new Error(`${file.name} is larger than 1 MB.`);
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  if (text === null) throw new Error(`${file.name} is neither UTF-8 nor UTF-16 text.`);
  openEditor({ name: file.name.replace(/\.\w+$/, ''), text });
}

async function edit({ path, place }: RecipeSummary): Promise<void> {
  const { name, text } = await dataOf(getRecipeText({ query: { path } }));
  openEditor(
    place === 'library'
      ? { name, text, replaces: path, previousText: text }
      : { name: `my-${name}`, text },
  );
}

async function share({ path, title }: RecipeSummary): Promise<void> {
  const shared = await dataOf(getRecipeLink({ query: { path } }));
  showDialog((close) => (
    <ShareDialog
      {...shared}
      title={`A link to ${title}`}
      description="It holds the whole recipe. Whoever opens it sees what it will run before it runs."
      onClose={close}
    />
  ));
}

async function download({ path }: RecipeSummary): Promise<void> {
  const { name, text } = await dataOf(getRecipeText({ query: { path } }));
  saveFile(`${name}.${path.endsWith('.json') ? 'json' : 'yaml'}`, new Blob([text]));
}

function confirmDelete({ path, title }: RecipeSummary): void {
  showDialog((close) => (
    <FormDialog
      isDestructive
      title={`Delete “${title}”?`}
      description={`${path} is removed for good. Its schedules keep their copies.`}
      submitLabel="Delete"
      onSubmit={() => deleteRecipe({ query: { path } })}
      onClose={close}
    />
  ));
}

export function recipeCommands(recipe: RecipeSummary): Command[] {
  const isOwn = recipe.place === 'library';
  const failing = (work: (recipe: RecipeSummary) => Promise<void>) => (): void =>
    toastFailure(work(recipe));
  const commands = [
    isOwn && { label: 'Edit', icon: Pencil, run: failing(edit) },
    ...(recipe.problem
      ? []
      : [
          !isOwn && { label: 'Edit a copy', icon: Copy, run: failing(edit) },
          { label: 'Schedule', icon: CalendarClock, run: () => openScheduleDialog(recipe) },
          { label: 'Copy as a link', icon: Link, run: failing(share) },
          { label: 'Export', icon: FileDown, run: failing(download) },
        ]),
    isOwn && {
      label: 'Delete',
      icon: Trash2,
      isDestructive: true,
      run: () => confirmDelete(recipe),
    },
  ];
  return commands.filter((command) => command !== false);
}
