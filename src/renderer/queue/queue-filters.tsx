import { ListFilter } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Priority, TaskType } from '../../contracts/task.ts';
import { createStore, useStore } from '../lib/store.ts';
import { IconButton } from '../ui/button.tsx';
import { SearchInput, Select } from '../ui/fields.tsx';
import { TabList } from '../ui/tabs.tsx';
import type { TaskFilters } from './open-tasks.ts';
import { PRIORITY_LABELS, TYPE_LABELS } from './task-labels.tsx';

export interface QueueFilters {
  view: string;
  isExpanded: boolean;
  search: string;
  priority: Priority | '';
  type: TaskType | '';
}

export const NO_FILTERS: QueueFilters = {
  view: 'all',
  isExpanded: false,
  search: '',
  priority: '',
  type: '',
};
export const queueFilters = createStore(NO_FILTERS);

const VIEWS = [
  { value: 'all', label: 'All' },
  { value: 'mine', label: 'Mine' },
  { value: 'overdue', label: 'Overdue' },
];

export function changeFilters(change: Partial<QueueFilters>): void {
  queueFilters.update((filters) => ({ ...filters, ...change }));
}

export function toQuery(filters: QueueFilters): TaskFilters {
  return {
    assigneeId: filters.view === 'mine' ? 'me' : undefined,
    slaBreached: filters.view === 'overdue' ? 'true' : undefined,
    search: filters.search.trim() || undefined,
    priority: filters.priority || undefined,
    type: filters.type || undefined,
  };
}

function options(labels: Record<string, string>): ReactNode {
  return Object.entries(labels).map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function FilterBar(): ReactNode {
  const { view, isExpanded, search, priority, type } = useStore(queueFilters);
  return (
    <div className="flex flex-col gap-1.5 border-b px-2 py-1.5">
      <div className="flex items-center justify-between">
        <TabList label="Which decisions" tabs={VIEWS} />
        <IconButton
          label={isExpanded ? 'Remove filters' : 'Filter'}
          icon={ListFilter}
          aria-expanded={isExpanded}
          onClick={() => queueFilters.set({ ...NO_FILTERS, view, isExpanded: !isExpanded })}
        />
      </div>
      {isExpanded && (
        <div className="grid grid-cols-2 gap-1.5 pb-0.5">
          <SearchInput
            autoFocus
            label="Search decisions"
            className="col-span-2"
            value={search}
            onChange={({ target }) => changeFilters({ search: target.value })}
          />
          <Select
            aria-label="Priority"
            value={priority}
            onChange={({ target }) => changeFilters({ priority: target.value as Priority })}
          >
            {options({ '': 'Any priority', ...PRIORITY_LABELS })}
          </Select>
          <Select
            aria-label="Type"
            value={type}
            onChange={({ target }) => changeFilters({ type: target.value as TaskType })}
          >
            {options({ '': 'Any type', ...TYPE_LABELS })}
          </Select>
        </div>
      )}
    </div>
  );
}
