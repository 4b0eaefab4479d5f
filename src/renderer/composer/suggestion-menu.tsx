import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

export const MENU_ID = 'suggestions';

/** A command or a path that the message box offers. */
export interface Suggestion {
  name: string;
  detail: string;
  icon: LucideIcon;
  choose(): void;
}

export function optionIdOf(index: number): string {
  return `${MENU_ID}-${index}`;
}

function scrollIntoView(option: HTMLElement | null): void {
  option?.scrollIntoView({ block: 'nearest' });
}

interface SuggestionMenuProps {
  label: string;
  suggestions: Suggestion[];
  active: Suggestion;
}

export function SuggestionMenu({ label, suggestions, active }: SuggestionMenuProps): ReactNode {
  return (
    <div
      id={MENU_ID}
      role="listbox"
      aria-label={label}
      className="absolute inset-x-0 bottom-full z-10 mb-1.5 max-h-[45vh] overflow-y-auto rounded-lg border bg-raised p-1 shadow-float"
      // The focus stays in the message box.
      onMouseDown={(event) => event.preventDefault()}
    >
      {suggestions.map((suggestion, index) => (
        <div
          key={`${suggestion.name} ${suggestion.detail}`}
          id={optionIdOf(index)}
          ref={suggestion === active ? scrollIntoView : undefined}
          role="option"
          aria-selected={suggestion === active}
          className="flex h-8 cursor-default items-center gap-2.5 rounded-md px-2 hover:bg-hover aria-selected:bg-active"
          onClick={suggestion.choose}
        >
          <suggestion.icon className="text-muted" />
          <span className="max-w-2/3 min-w-32 shrink-0 truncate font-medium">
            {suggestion.name}
          </span>
          <span className="truncate text-muted">{suggestion.detail}</span>
        </div>
      ))}
    </div>
  );
}
