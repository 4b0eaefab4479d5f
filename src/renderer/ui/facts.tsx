import type { ReactNode } from 'react';

/** Names beside their values. Those with no value are left out. */
export function FactList({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="grid grid-cols-[5rem_minmax(0,1fr)] gap-y-2">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([name, value]) => (
          <div key={name} className="contents">
            <dt className="text-muted">{name}</dt>
            <dd className="wrap-anywhere">{value}</dd>
          </div>
        ))}
    </dl>
  );
}

/** A row of large numbers. */
export function Figures({ figures }: { figures: Record<string, string | number> }): ReactNode {
  return (
    <dl className="flex flex-wrap gap-x-4 gap-y-3 rounded-lg border bg-raised px-4 py-3 shadow-card">
      {Object.entries(figures).map(([name, value]) => (
        <div key={name} className="flex-1">
          <dt className="text-xs whitespace-nowrap text-muted">{name}</dt>
          <dd className="text-lg font-semibold whitespace-nowrap tabular-nums">
            {value.toLocaleString('en')}
          </dd>
        </div>
      ))}
    </dl>
  );
}
