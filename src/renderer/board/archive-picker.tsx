import { Archive } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import useSWR from 'swr';
import { listPipelines } from '../../client/generated/index.ts';
import { pageOf } from '../../client/replies.ts';
import { navigate } from '../app/router.ts';
import { formatMoment } from '../lib/format.ts';
import { useDebounced } from '../lib/use-debounced.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { Picker, PickerItem, PickerNote } from '../ui/picker.tsx';

function ArchivePicker({ onClose }: { onClose(): void }): ReactNode {
  const [search, setSearch] = useState('');
  const words = useDebounced(search.trim().slice(0, 200));
  const query = { status: 'archived', search: words, sort: '-updated_at', limit: 100 } as const;
  const { data, error } = useSWR(['archived', words], () => pageOf(listPipelines({ query })), {
    dedupingInterval: 0,
  });
  function open(id: string): void {
    onClose();
    navigate(`/board/${id}`);
  }
  return (
    <Picker
      title="Archived pipelines"
      placeholder="Search archived pipelines"
      {...{ search, onClose }}
      onSearch={setSearch}
      footer={
        <PickerNote error={error} isLoading={!data}>
          {data?.items.length === 0 && (words ? 'None matches.' : 'No pipeline is archived.')}
        </PickerNote>
      }
    >
      {data?.items.map(({ id, name, updatedAt }) => (
        <PickerItem key={id} value={id} onSelect={() => open(id)}>
          <Archive />
          <span className="flex-1 truncate">{name}</span>
          <span className="text-xs text-muted">{formatMoment(updatedAt)}</span>
        </PickerItem>
      ))}
    </Picker>
  );
}

export function openArchive(): void {
  showDialog((close) => <ArchivePicker onClose={close} />);
}
