import type { SWRResponse } from 'swr';
import { listRecipes } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { RecipeList } from '../../contracts/recipe.ts';
import { useLive } from '../api/use-live.ts';

export function readRecipes(cwd: string | undefined): Promise<RecipeList> {
  return dataOf(listRecipes({ query: { cwd } }));
}

export function useRecipes(cwd: string | undefined): SWRResponse<RecipeList> {
  return useLive('config:*', ['recipes', cwd], () => readRecipes(cwd));
}
