import { Wrench } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { listPermissions, setPermission } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Mode, PermissionLevel } from '../../contracts/permission.ts';
import type { Settings } from '../../contracts/settings.ts';
import { saveSettings } from '../api/config.ts';
import { useTools } from '../api/tools.ts';
import { Badge } from '../ui/badge.tsx';
import { SearchInput, Select } from '../ui/fields.tsx';
import type { Choice } from '../ui/menu.tsx';
import { Card, Row, Section } from '../ui/page.tsx';
import { matches } from '../ui/picker.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { whyFixed } from './fixed.ts';
import { MODES } from './modes.ts';

type Level = PermissionLevel | 'mode';

const LEVELS: Choice<Level>[] = [
  { value: 'mode', label: 'By mode' },
  { value: 'allow', label: 'Allow' },
  { value: 'ask', label: 'Ask' },
  { value: 'deny', label: 'Deny' },
];

function ToolPermissions({ cwd }: { cwd: string }): ReactNode {
  const [search, setSearch] = useState('');
  const tools = useTools(cwd);
  const levels = useSWR(['permissions', 'tools'], () => dataOf(listPermissions()));
  const error: unknown = tools.error ?? levels.error;
  if (error) {
    const retry = (): unknown => Promise.all([tools.mutate(), levels.mutate()]);
    return <Failed title="Could not list the tools" error={error} onRetry={retry} />;
  }
  if (!tools.data || !levels.data) return <Loading label="Starting the extensions" />;

  const levelOf = new Map(levels.data.map(({ toolId, level }) => [toolId, level]));
  const offered = new Set(tools.data.map(({ id }) => id));
  const rows = [
    ...tools.data.map((tool) => ({ ...tool, onlyReads: tool.annotations.readOnlyHint })),
    // A permission outlives its tool, and holds again when the tool is back.
    ...[...levelOf.keys()]
      .filter((id) => !offered.has(id))
      .map((id) => ({ id, name: id, extension: 'Not running', description: '', onlyReads: false })),
  ].filter(({ id, extension }) => matches(`${extension} ${id}`, search));

  function change(toolId: string, level: Level): void {
    const saving = dataOf(
      setPermission({ body: { toolId, level: level === 'mode' ? null : level } }),
    );
    const others = levels.data?.filter((each) => each.toolId !== toolId) ?? [];
    const optimisticData = level === 'mode' ? others : [...others, { toolId, level }];
    toastFailure(levels.mutate(saving, { optimisticData }));
  }

  return (
    <>
      <SearchInput
        label="Search tools"
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      {[...Map.groupBy(rows, (row) => row.extension)].map(([extension, group]) => (
        <div key={extension}>
          <h3 className="mt-1 mb-1.5 text-xs font-medium text-muted">{extension}</h3>
          <Card>
            {group.map(({ id, name, description, onlyReads }) => (
              <Row
                key={id}
                title={
                  <span className="flex flex-wrap items-center gap-x-2">
                    <span className="font-mono text-xs">{name}</span>
                    {onlyReads && <Badge>Only reads</Badge>}
                  </span>
                }
                detail={<span className="line-clamp-1">{description}</span>}
              >
                <Segmented
                  label={`Permission for ${id}`}
                  choices={LEVELS}
                  value={levelOf.get(id) ?? 'mode'}
                  onChange={(level) => change(id, level)}
                />
              </Row>
            ))}
          </Card>
        </div>
      ))}
      {rows.length === 0 && (
        <Empty icon={Wrench} title={search ? 'No tool matches' : 'No tools yet'}>
          {search ? 'Try fewer words.' : 'Turn on an extension, and its tools are listed here.'}
        </Empty>
      )}
    </>
  );
}

export function PermissionSettings({ settings }: { settings: Settings }): ReactNode {
  const fixed = whyFixed(settings, 'mode');
  const meaning = MODES.find(({ value }) => value === settings.mode)?.description;
  return (
    <>
      <Section title="Mode" description="New chats start in it. Each chat can use another.">
        <Card>
          <Row title="Default mode" detail={fixed ?? meaning}>
            <Select
              aria-label="Default mode"
              disabled={Boolean(fixed)}
              value={settings.mode}
              onChange={({ target }) => toastFailure(saveSettings({ mode: target.value as Mode }))}
            >
              {MODES.map(({ value, label }) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </Select>
          </Row>
        </Card>
      </Section>
      <Section
        title="Tools"
        description="A tool’s own setting comes before the mode. Deny holds in every mode."
      >
        <ToolPermissions cwd={settings.cwd} />
      </Section>
    </>
  );
}
