import { Command } from 'cmdk';
import { Search } from 'lucide-react';
import { type ComponentProps, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { messageOf } from '../../client/errors.ts';
import { Modal, ModalTitle } from './dialog.tsx';
import { ErrorNote, Loading } from './states.tsx';

/** Whether the text holds every word of the search. */
export function matches(text: string, search: string): boolean {
  const lower = text.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => lower.includes(word));
}

interface PickerProps {
  title: string;
  placeholder: string;
  search: string;
  onSearch(search: string): void;
  onClose(): void;
  /** Below the list: its loading, empty or error state, or a way out. */
  footer?: ReactNode;
  children: ReactNode;
}

/** A dialog with a search box over a list. The caller filters the items. */
export function Picker(props: PickerProps): ReactNode {
  const list = useRef<HTMLDivElement>(null);
  const [selected, setSelected] = useState('');
  // cmdk leaves nothing selected when results come later than the keystroke.
  useLayoutEffect(() => {
    const items = [...(list.current?.querySelectorAll<HTMLElement>('[cmdk-item]') ?? [])];
    const values = items.map((item) => item.dataset.value);
    if (!values.includes(selected)) setSelected(values[0] ?? '');
  }, [props.children, selected]);
  return (
    <Modal isWide onClose={props.onClose}>
      <ModalTitle className="sr-only">{props.title}</ModalTitle>
      <Command
        label={props.title}
        shouldFilter={false}
        vimBindings={false}
        loop
        value={selected}
        onValueChange={setSelected}
        className="flex min-h-0 flex-col"
      >
        <div className="flex shrink-0 items-center gap-2.5 border-b px-4">
          <Search className="text-muted" />
          <Command.Input
            value={props.search}
            onValueChange={props.onSearch}
            placeholder={props.placeholder}
            className="h-12 flex-1 text-base outline-none"
          />
        </div>
        <Command.List
          ref={list}
          className="max-h-100 scroll-py-2 overflow-y-auto px-1.5 has-[[cmdk-item]]:py-1.5"
        >
          {props.children}
        </Command.List>
      </Command>
      {props.footer}
    </Modal>
  );
}

export function PickerGroup(props: { heading: string; children: ReactNode[] }): ReactNode {
  if (props.children.length === 0) return null;
  const heading = <div className="px-2.5 pt-2 pb-1 text-xs text-muted">{props.heading}</div>;
  return <Command.Group heading={heading}>{props.children}</Command.Group>;
}

export function PickerItem(props: ComponentProps<typeof Command.Item>): ReactNode {
  return (
    <Command.Item
      className="flex h-9 cursor-default items-center gap-2.5 rounded-md px-2.5 select-none aria-selected:bg-active [&>svg]:text-muted"
      {...props}
    />
  );
}

/** The loading, error or empty state under a picker's list. */
export function PickerNote(props: {
  error: unknown;
  isLoading: boolean;
  children: ReactNode;
}): ReactNode {
  if (props.error) {
    return (
      <div className="p-3">
        <ErrorNote>{messageOf(props.error)}</ErrorNote>
      </div>
    );
  }
  if (props.isLoading) return <Loading label="Loading" />;
  return props.children && <p className="p-6 text-center text-muted">{props.children}</p>;
}
