import { type ReactNode, useState } from 'react';
import { callTool } from '../../client/generated/index.ts';
import type { Tool } from '../../contracts/tool.ts';
import { useTools } from '../api/tools.ts';
import { ArgumentsDialog } from '../forms/arguments-dialog.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { matches, Picker, PickerGroup, PickerItem, PickerNote } from '../ui/picker.tsx';
import type { Target } from './target.ts';

const MAX_LISTED = 200;

function openToolForm(target: Target, tool: Tool): void {
  showDialog((close) => (
    <ArgumentsDialog
      title={`Call ${tool.id}`}
      description={<span className="line-clamp-3">{tool.description}</span>}
      submitLabel="Run"
      schema={tool.inputSchema}
      onClose={close}
      onSubmit={(values) =>
        target.within((chatId) =>
          callTool({ path: { chatId }, body: { toolId: tool.id, arguments: values } }),
        )
      }
    />
  ));
}

function ToolPicker(props: { target: Target; words: string; onClose(): void }): ReactNode {
  const [search, setSearch] = useState(props.words);
  const { data, error } = useTools(props.target.cwd);
  const byName = data?.filter(({ id, extension }) => matches(`${extension} ${id}`, search)) ?? [];
  const found =
    byName.length > 0 ? byName : data?.filter((tool) => matches(tool.description, search));
  const groups = Map.groupBy(found?.slice(0, MAX_LISTED) ?? [], (tool) => tool.extension);
  return (
    <Picker
      title="Call a tool"
      placeholder="Search tools"
      search={search}
      onSearch={setSearch}
      onClose={props.onClose}
      footer={
        <PickerNote error={error} isLoading={!data}>
          {groups.size === 0 &&
            (search ? 'No tool matches. Try fewer words.' : 'Turn on an extension to get tools.')}
        </PickerNote>
      }
    >
      {[...groups].map(([extension, tools]) => (
        <PickerGroup key={extension} heading={extension}>
          {tools.map((tool) => (
            <PickerItem
              key={tool.id}
              value={tool.id}
              onSelect={() => openToolForm(props.target, tool)}
            >
              <span className="shrink-0 font-mono text-xs font-medium">{tool.name}</span>{' '}
              <span className="truncate text-xs text-muted">{tool.description.slice(0, 200)}</span>
            </PickerItem>
          ))}
        </PickerGroup>
      ))}
    </Picker>
  );
}

export function openToolPicker(target: Target, words: string): void {
  showDialog((close) => <ToolPicker target={target} words={words} onClose={close} />);
}
