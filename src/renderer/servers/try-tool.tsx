import { type ReactNode, useId, useState } from 'react';
import useSWR from 'swr';
import { callServerTool, listServerTools } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { JsonObject } from '../../contracts/common.ts';
import type { DeployTarget } from '../../contracts/stage.ts';
import type { Tool, ToolResult } from '../../contracts/tool.ts';
import { ArgumentsDialog } from '../forms/arguments-dialog.tsx';
import { ResultView } from '../tools/result-view.tsx';
import { Button } from '../ui/button.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { matches, Picker, PickerItem, PickerNote } from '../ui/picker.tsx';

const MAX_LISTED = 200;

interface Place {
  name: string;
  target: DeployTarget;
}

function showResult(tool: Tool, result: ToolResult, again: () => void): void {
  showDialog((close) => (
    <Dialog
      isWide
      title={`${tool.name} ${result.isError ? 'failed' : 'answered'}`}
      footer={<Button onClick={again}>Change the arguments</Button>}
      onClose={close}
    >
      <div tabIndex={0} className="flex flex-col gap-2 rounded-md border bg-sunken p-3">
        <ResultView result={result} />
      </div>
    </Dialog>
  ));
}

function openForm(place: Place, tool: Tool, initial?: JsonObject): void {
  const { name, target } = place;
  async function run(values: JsonObject): Promise<void> {
    const body = { target, name: tool.name, arguments: values };
    const result = await dataOf(callServerTool({ path: { name }, body }));
    showResult(tool, result, () => openForm(place, tool, values));
  }
  showDialog((close) => (
    <ArgumentsDialog
      title={`Call ${tool.name} in ${target}`}
      description={<span className="line-clamp-3">{tool.description}</span>}
      submitLabel={tool.annotations.readOnlyHint ? 'Run' : 'Run, and change real data'}
      schema={tool.inputSchema}
      initial={initial}
      onClose={close}
      onSubmit={run}
    />
  ));
}

function ToolPicker({ place, onClose }: { place: Place; onClose(): void }): ReactNode {
  const [search, setSearch] = useState('');
  const { data, error } = useSWR(['server-tools', useId()], () =>
    dataOf(listServerTools({ path: { name: place.name }, query: { target: place.target } })),
  );
  const byName = data?.filter(({ name }) => matches(name, search));
  const found = byName?.length ? byName : data?.filter((tool) => matches(tool.description, search));
  return (
    <Picker
      title="Try a tool"
      placeholder={`Search the tools in ${place.target}`}
      {...{ search, onClose }}
      onSearch={setSearch}
      footer={
        <PickerNote error={error} isLoading={!data}>
          {found?.length === 0 && 'No tool matches. Try fewer words.'}
        </PickerNote>
      }
    >
      {found?.slice(0, MAX_LISTED).map((tool) => (
        <PickerItem key={tool.name} value={tool.name} onSelect={() => openForm(place, tool)}>
          <span className="shrink-0 font-mono text-xs font-medium">{tool.name}</span>{' '}
          <span className="truncate text-xs text-muted">{tool.description.slice(0, 200)}</span>
        </PickerItem>
      ))}
    </Picker>
  );
}

export function tryTool(place: Place): void {
  showDialog((close) => <ToolPicker place={place} onClose={close} />);
}
