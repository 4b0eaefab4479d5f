import { Archive, FileDown, Play, Plus, SquareKanban } from 'lucide-react';
import { type ReactNode, useEffect, useMemo } from 'react';
import useSWR from 'swr';
import { messageOf } from '../../client/errors.ts';
import { createExamplePipeline, createPipeline, listUsers } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { User } from '../../contracts/identity.ts';
import type { Pipeline } from '../../contracts/pipeline.ts';
import { preference } from '../lib/preferences.ts';
import { useStore } from '../lib/store.ts';
import { nameFor, readDescription } from '../pipelines/description-file.ts';
import { openNewPipeline } from '../pipelines/new-pipeline-dialog.tsx';
import { ActionButton } from '../ui/action-button.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { FileDrop } from '../ui/file-drop.tsx';
import { Keys } from '../ui/keys.tsx';
import { Loaded } from '../ui/loaded.tsx';
import { PaneHeader } from '../ui/page.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Empty, ErrorNote, Failed, Loading } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { openArchive } from './archive-picker.tsx';
import { handleBoardKey } from './board-keys.ts';
import { cards, followCards, loadCards, loadFailure } from './cards.ts';
import { Column } from './column.tsx';
import { byUrgency, type Grouping, GROUPINGS, laneKeyOf, lanesOf } from './grouping.ts';

const NO_USERS: User[] = [];
const chosenGrouping = preference<Grouping>('board-grouping', 'stage');

async function buildFrom(file: File): Promise<void> {
  const spec = await readDescription(file);
  await createPipeline({
    body: { name: nameFor(spec, file.name), platform: 'api', config: { spec } },
  });
}

function Columns(props: { pipelines: Pipeline[]; grouping: Grouping; users: User[] }): ReactNode {
  const { pipelines, grouping, users } = props;
  const lanes = useMemo(() => lanesOf(grouping, users), [grouping, users]);
  const groups = Map.groupBy(pipelines, (pipeline) => laneKeyOf(pipeline, grouping));
  return (
    <div className="group/board @container/board flex min-h-0 flex-1 flex-col">
      <div
        className="relative flex min-h-0 flex-1 gap-1.5 overflow-auto p-3 pb-0 @max-xl/board:flex-col @max-xl/board:gap-1"
        onKeyDown={(event) => handleBoardKey(event, lanes, grouping)}
      >
        {lanes.map((lane) => (
          <Column
            key={lane.key}
            {...{ lane, grouping }}
            pipelines={groups.get(lane.key)?.sort(byUrgency) ?? []}
          />
        ))}
      </div>
      <div className="h-8 shrink-0 overflow-hidden px-4 text-[11px] text-muted *:h-8 *:items-center">
        <p className="flex group-focus-within/board:hidden">
          Drop an API description here to build a server from it.
        </p>
        <p className="hidden gap-1.5 group-focus-within/board:flex">
          <Keys keys="Shift+←" /> <Keys keys="Shift+→" /> move the card
        </p>
      </div>
    </div>
  );
}

function ByAssignee({ pipelines }: { pipelines: Pipeline[] }): ReactNode {
  return (
    <Loaded what="the people" reading={useSWR(['users'], () => dataOf(listUsers()))}>
      {(users) => <Columns pipelines={pipelines} grouping="assignee" users={users} />}
    </Loaded>
  );
}

function Pipelines({ grouping }: { grouping: Grouping }): ReactNode {
  const known = useStore(cards);
  const failure = useStore(loadFailure);
  if (!known && failure) {
    return <Failed title="Could not load the board" error={failure} onRetry={loadCards} />;
  }
  if (!known) return <Loading label="Loading the board" />;
  if (known.size === 0) {
    const example = (
      <ActionButton variant="primary" size="md" icon={Play} run={() => createExamplePipeline()}>
        Run the example
      </ActionButton>
    );
    return (
      <Empty icon={SquareKanban} title="Turn an API into an MCP server" action={example}>
        Drop its description here. It is built and tested, and then waits for your review. The
        example is a small bookshop that runs on this machine.
      </Empty>
    );
  }
  const pipelines = [...known.values()];
  return (
    <>
      {Boolean(failure) && (
        <ErrorNote>The board may be out of date. {messageOf(failure)}</ErrorNote>
      )}
      {grouping === 'assignee' ? (
        <ByAssignee pipelines={pipelines} />
      ) : (
        <Columns pipelines={pipelines} grouping={grouping} users={NO_USERS} />
      )}
    </>
  );
}

export function Board(): ReactNode {
  const grouping = useStore(chosenGrouping);
  useEffect(() => followCards(), []);
  return (
    <FileDrop
      icon={FileDown}
      hint="Drop an API description to build a server from it"
      onDrop={(files) => files.forEach((file) => toastFailure(buildFrom(file)))}
    >
      <div className="@container">
        <PaneHeader>
          <h1 className="mr-auto font-medium">Board</h1>
          <Segmented
            label="Group by"
            choices={GROUPINGS}
            value={grouping}
            onChange={chosenGrouping.set}
          />
          <IconButton label="Archived pipelines" icon={Archive} onClick={openArchive} />
          <Button variant="primary" size="sm" icon={Plus} onClick={openNewPipeline}>
            <span className="@max-md:sr-only">New pipeline</span>
          </Button>
        </PaneHeader>
      </div>
      <Pipelines grouping={grouping} />
    </FileDrop>
  );
}
