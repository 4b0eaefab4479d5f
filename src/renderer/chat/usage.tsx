import * as Popover from '@radix-ui/react-popover';
import type { ReactNode } from 'react';
import type { Chat } from '../../contracts/chat.ts';
import { formatCost, formatCount } from '../lib/format.ts';
import { Button } from '../ui/button.tsx';

export function UsageButton({ chat }: { chat: Chat }): ReactNode {
  const { usage, contextTokens, contextLimit } = chat;
  const total = usage.inputTokens + usage.outputTokens;
  if (total === 0) return null;
  const exact = (count: number): string => count.toLocaleString('en');
  const facts = {
    Input: exact(usage.inputTokens),
    'Read from the cache': exact(usage.cacheReadTokens),
    'Written to the cache': exact(usage.cacheWriteTokens),
    Output: exact(usage.outputTokens),
    'In the context now': exact(contextTokens) + (contextLimit ? ` of ${exact(contextLimit)}` : ''),
    'Estimated cost': usage.costUsd === null ? 'No price is known' : formatCost(usage.costUsd),
  };
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <Button variant="ghost" size="sm" className="font-normal tabular-nums">
          {formatCount(total)} tokens{usage.costUsd !== null && ` · ${formatCost(usage.costUsd)}`}
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          aria-label="Tokens and cost"
          align="end"
          sideOffset={4}
          className="z-50 animate-appear rounded-lg border bg-raised px-3 py-2 text-xs shadow-float outline-none"
        >
          <dl>
            {Object.entries(facts).map(([name, value]) => (
              <div key={name} className="flex justify-between gap-8 py-0.5">
                <dt className="text-muted">{name}</dt>
                <dd className="tabular-nums">{value}</dd>
              </div>
            ))}
          </dl>
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
