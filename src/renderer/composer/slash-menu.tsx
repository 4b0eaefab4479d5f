import type { ReactNode } from 'react';
import type { SlashCommand } from './slash-commands.tsx';

export const SLASH_MENU_ID = 'slash-menu';

export function optionIdOf(command: SlashCommand): string {
  return `${SLASH_MENU_ID}-${command.name}`;
}

function scrollIntoView(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: 'nearest' });
}

interface SlashMenuProps {
  commands: SlashCommand[];
  active: SlashCommand;
  onChoose(command: SlashCommand): void;
}

export function SlashMenu({ commands, active, onChoose }: SlashMenuProps): ReactNode {
  return (
    <div
      id={SLASH_MENU_ID}
      role="listbox"
      aria-label="Commands"
      className="absolute inset-x-0 bottom-full z-10 mb-1.5 max-h-[45vh] overflow-y-auto rounded-lg border bg-raised p-1 shadow-float"
      // The focus stays in the message box.
      onMouseDown={(event) => event.preventDefault()}
    >
      {commands.map((command) => (
        <div
          key={command.name}
          id={optionIdOf(command)}
          ref={command === active ? scrollIntoView : undefined}
          role="option"
          aria-selected={command === active}
          className="flex h-8 cursor-default items-center gap-2.5 rounded-md px-2 hover:bg-hover aria-selected:bg-active"
          onClick={() => onChoose(command)}
        >
          <command.icon className="text-muted" />
          <span className="min-w-32 shrink-0 font-medium">/{command.name}</span>
          <span className="truncate text-muted">{command.label}</span>
        </div>
      ))}
    </div>
  );
}
