import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { createPipeline, listTemplates } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { PipelineTemplate } from '../../contracts/pipeline.ts';
import { Priority } from '../../contracts/task.ts';
import { useSettings } from '../api/config.ts';
import { navigate } from '../app/router.ts';
import { PRIORITY_LABELS } from '../queue/task-labels.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field, Input, Select, Switch } from '../ui/fields.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { type Description, DescriptionField } from './description-field.tsx';
import { nameFor } from './description-file.ts';

const PURPOSES = [
  { value: 'build', label: 'Build a server' },
  { value: 'audit', label: 'Audit an existing one' },
] as const;

function TemplateField(props: {
  value: PipelineTemplate;
  onChange(value: PipelineTemplate): void;
}): ReactNode {
  const { data, error } = useSWR(['templates'], () => dataOf(listTemplates()));
  return (
    <Field
      label="Template"
      hint={data?.find(({ id }) => id === props.value)?.description}
      error={error && 'Could not load the templates. The standard one is used.'}
    >
      {(control) => (
        <Select
          {...control}
          value={props.value}
          onChange={(event) => props.onChange(event.target.value as PipelineTemplate)}
        >
          {data?.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      )}
    </Field>
  );
}

function NewPipelineDialog({ onClose }: { onClose(): void }): ReactNode {
  const [purpose, setPurpose] = useState<'build' | 'audit'>('build');
  const [description, setDescription] = useState<Description>({ spec: '' });
  const [existing, setExisting] = useState('');
  const [name, setName] = useState('');
  const [baseUrl, setBaseUrl] = useState('');
  const [template, setTemplate] = useState<PipelineTemplate>('mcp-server-standard');
  const [priority, setPriority] = useState<Priority>('medium');
  const [useModel, setUseModel] = useState(true);
  const hasModel = Boolean(useSettings().data?.model);
  const isAudit = purpose === 'audit';
  const usualName = isAudit ? nameFor(existing) : nameFor(description.spec, description.fileName);

  async function create(): Promise<void> {
    const config = { spec: description.spec, baseUrl: baseUrl.trim() || undefined, useModel };
    const work = isAudit
      ? { platform: 'mcp', config: { existing } }
      : { platform: 'api', template, config };
    await createPipeline({ body: { name: name.trim() || usualName, priority, ...work } });
    navigate('/board');
  }

  return (
    <FormDialog
      isWide
      title="New pipeline"
      submitLabel={isAudit ? 'Audit' : 'Build'}
      onClose={onClose}
      onSubmit={create}
    >
      <div>
        <Segmented label="Purpose" choices={PURPOSES} value={purpose} onChange={setPurpose} />
      </div>
      {isAudit ? (
        <Field label="Command or address" hint="A command runs on this machine, with your rights.">
          {(control) => (
            <Input
              {...control}
              required
              className="font-mono text-xs"
              placeholder="npx -y some-mcp-server, or https://example.com/mcp"
              value={existing}
              onChange={(event) => setExisting(event.target.value)}
            />
          )}
        </Field>
      ) : (
        <DescriptionField value={description} onChange={setDescription} />
      )}
      <div className="grid grid-cols-2 gap-3.5">
        <Field label="Name" isOptional>
          {(control) => (
            <Input
              {...control}
              maxLength={200}
              placeholder={usualName}
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
          )}
        </Field>
        <Field label="Priority">
          {(control) => (
            <Select
              {...control}
              value={priority}
              onChange={(event) => setPriority(event.target.value as Priority)}
            >
              {Priority.options.map((value) => (
                <option key={value} value={value}>
                  {PRIORITY_LABELS[value]}
                </option>
              ))}
            </Select>
          )}
        </Field>
        {!isAudit && (
          <>
            <Field label="Base URL" isOptional hint="Replaces the server in the description.">
              {(control) => (
                <Input
                  {...control}
                  type="url"
                  placeholder="https://api.example.com"
                  value={baseUrl}
                  onChange={(event) => setBaseUrl(event.target.value)}
                />
              )}
            </Field>
            <TemplateField value={template} onChange={setTemplate} />
          </>
        )}
      </div>
      {hasModel && !isAudit && (
        <label className="flex items-center gap-2">
          <Switch checked={useModel} onCheckedChange={setUseModel} />
          Let the model improve the tools and rework a rejected build
        </label>
      )}
    </FormDialog>
  );
}

export function openNewPipeline(): void {
  showDialog((close) => <NewPipelineDialog onClose={close} />);
}
