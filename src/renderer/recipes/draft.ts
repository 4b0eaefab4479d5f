import { draftRecipe } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { navigate } from '../app/router.ts';
import { readLocal, writeLocal } from '../lib/preferences.ts';
import { createStore } from '../lib/store.ts';

const KEY = 'recipeDraft';

export interface Draft {
  name: string;
  text: string;
  /** The library's file that it changes, and what that held. */
  replaces?: string;
  previousText?: string;
  /** The chat that it was made from. */
  chatId?: string;
}

function saved(): Draft | null {
  const value = readLocal(KEY) as Partial<Draft> | null;
  return typeof value?.text === 'string' ? { name: '', ...value, text: value.text } : null;
}

/** What is in the editor. It outlasts a reload, until it is saved or discarded. */
export const draft = createStore(saved());
draft.subscribe(() => writeLocal(KEY, draft.get()));

export function openEditor(content: Draft): void {
  draft.set(content);
  navigate('/recipes/edit');
}

export async function makeRecipeFrom(chatId: string, useModel = false): Promise<void> {
  openEditor({ ...(await dataOf(draftRecipe({ path: { chatId }, body: { useModel } }))), chatId });
}
