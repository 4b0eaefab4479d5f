import { ChefHat } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import useSWR from 'swr';
import type { SlashCommand } from '../composer/slash-commands.tsx';
import type { Target } from '../composer/target.ts';
import { toastFailure } from '../ui/toast.tsx';
import { readRecipes } from './use-recipes.ts';

/** Recipes are files that change unannounced, so they are read again whenever a slash is typed. */
export function useRecipeCommands({ cwd, mode }: Target, hasSlash: boolean): SlashCommand[] {
  const { data, mutate } = useSWR(['recipes', cwd], () => readRecipes(cwd), {
    revalidateIfStale: false,
    revalidateOnFocus: false,
  });
  useEffect(() => {
    if (hasSlash) void mutate();
  }, [hasSlash, mutate]);
  return useMemo(
    () =>
      (data?.recipes ?? []).flatMap(({ path, title, commands }) => {
        const runWith = (words: string): void =>
          toastFailure(
            import('./start-dialog.tsx').then(({ runSlashRecipe }) =>
              runSlashRecipe(path, words, { cwd, mode }),
            ),
          );
        return commands.map((name, index) => ({
          name,
          label: index > 0 ? `${title} (/${name})` : title,
          icon: ChefHat,
          run: () => runWith(''),
          runWith,
        }));
      }),
    [data, cwd, mode],
  );
}
