import { Ellipsis, Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { RecipeList, RecipeSummary } from '../../contracts/recipe.ts';
import { useSettings } from '../api/config.ts';
import { shortenPath } from '../lib/format.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { SearchInput } from '../ui/fields.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { CommandMenu } from '../ui/menu.tsx';
import { Section } from '../ui/page.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { recipeCommands } from './recipe-actions.tsx';
import { openRecipeStart } from './start-dialog.tsx';
import { useRecipes } from './use-recipes.ts';

const PLACES = {
  library: 'Your library',
  folder: 'In your folders',
  github: 'From GitHub',
  ready: 'Ready to use',
} satisfies Record<RecipeSummary['place'], string>;

function RecipeRow({ recipe }: { recipe: RecipeSummary }): ReactNode {
  const { title, description, path, place, problem, commands } = recipe;
  const home = useSettings().data?.home;
  const actions = recipeCommands(recipe);
  return (
    <li className="flex items-center gap-2 px-4 py-3">
      <div className="min-w-0 flex-1">
        <div className="flex items-baseline gap-2">
          <span className="truncate font-medium">{title}</span>
          <span className="truncate font-mono text-xs text-muted">
            {commands.map((command) => `/${command}`).join(' ')}
          </span>
        </div>
        <p
          className={`mt-0.5 line-clamp-2 text-xs wrap-anywhere ${problem ? 'text-danger' : 'text-muted'}`}
        >
          {problem?.replace(path, 'It') ?? description}
        </p>
        {place === 'folder' && (
          <p className="truncate text-xs text-muted">{shortenPath(path, home)}</p>
        )}
      </div>
      {!problem && (
        <Button
          size="sm"
          icon={Play}
          aria-label={`Run ${title}`}
          onClick={() => openRecipeStart({ recipe: { name: path } })}
        >
          Run
        </Button>
      )}
      {actions.length > 0 && (
        <CommandMenu
          commands={actions}
          trigger={<IconButton label={`Actions for ${title}`} icon={Ellipsis} />}
        />
      )}
    </li>
  );
}

function Shelves({ recipes, problems }: RecipeList): ReactNode {
  const [search, setSearch] = useState('');
  const words = search.toLowerCase().split(/\s+/);
  const found = recipes.filter(({ name, title, description }) =>
    words.every((word) => `${name} ${title} ${description}`.toLowerCase().includes(word)),
  );
  return (
    <>
      <SearchInput
        label="Search recipes"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
      />
      {problems.map((problem) => (
        <ErrorNote key={problem}>{problem}</ErrorNote>
      ))}
      {found.length === 0 && <p className="text-center text-muted">No recipe has those words.</p>}
      {Object.entries(PLACES).map(([place, title]) => {
        const here = found.filter((recipe) => recipe.place === place);
        if (here.length === 0 && (place !== 'library' || search)) return null;
        const invitation =
          'A recipe is a job to run again. Write or import one, or choose “Make a recipe” in a chat’s menu.';
        return (
          <Section key={place} title={title} description={here.length === 0 && invitation}>
            <ul className="divide-y rounded-lg border bg-raised shadow-card empty:hidden">
              {here.map((recipe) => (
                <RecipeRow key={recipe.path} recipe={recipe} />
              ))}
            </ul>
          </Section>
        );
      })}
    </>
  );
}

export function RecipeShelves(): ReactNode {
  const reading = useRecipes(useSettings().data?.cwd);
  return (
    <Loaded what="the recipes" reading={reading}>
      {(list) => <Shelves {...list} />}
    </Loaded>
  );
}
