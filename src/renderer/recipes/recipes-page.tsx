import { Link, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PageProps } from '../app/pages.ts';
import { navigate } from '../app/router.ts';
import { useStore } from '../lib/store.ts';
import { askForLink } from '../links/open-link.tsx';
import { NewScheduleButton, ScheduleList } from '../schedules/schedule-list.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { Page } from '../ui/page.tsx';
import { TabList, TabPanel, Tabs } from '../ui/tabs.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { draft } from './draft.ts';
import { importRecipe, writeNewRecipe } from './recipe-actions.tsx';
import { RecipeEditor } from './recipe-editor.tsx';
import { RecipeShelves } from './recipe-list.tsx';

const TABS = [
  { value: 'library', label: 'Library' },
  { value: 'schedules', label: 'Schedules' },
];

function LibraryActions(): ReactNode {
  return (
    <>
      <IconButton label="Open a link" icon={Link} onClick={askForLink} />
      <FileButton label="Import" onPick={(file) => toastFailure(importRecipe(file))} />
      <Button variant="primary" size="sm" icon={Plus} onClick={writeNewRecipe}>
        New recipe
      </Button>
    </>
  );
}

export default function RecipesPage({ section }: PageProps): ReactNode {
  const content = useStore(draft);
  if (section === 'edit' && content) return <RecipeEditor content={content} />;
  const tab = section === 'schedules' ? section : 'library';
  return (
    <Page title="Recipes" actions={tab === 'library' ? <LibraryActions /> : <NewScheduleButton />}>
      <Tabs
        value={tab}
        onValueChange={(value) => navigate(`/recipes/${value}`)}
        className="flex flex-col gap-4"
      >
        <div className="flex items-center justify-between gap-2">
          <TabList label="Recipes" tabs={TABS} />
          {content && content.text !== content.previousText && (
            <a
              href="#/recipes/edit"
              className="text-xs font-medium text-accent-ink hover:underline"
            >
              Go back to your unsaved recipe
            </a>
          )}
        </div>
        <TabPanel
          value="library"
          className="flex flex-col gap-6 rounded outline-offset-4 empty:hidden"
        >
          <RecipeShelves />
        </TabPanel>
        <TabPanel
          value="schedules"
          className="flex flex-col gap-3 rounded outline-offset-4 empty:hidden"
        >
          <ScheduleList />
        </TabPanel>
      </Tabs>
    </Page>
  );
}
