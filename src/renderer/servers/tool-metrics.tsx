import { Activity } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ToolMetrics } from '../../contracts/server.ts';
import { Empty } from '../ui/states.tsx';
import { formatLatency } from './health.tsx';

export function ToolTable({ tools }: { tools: ToolMetrics[] }): ReactNode {
  if (tools.length === 0) {
    return (
      <Empty icon={Activity} title="No calls in the last 24 hours">
        Try a tool, or use the server in a chat.
      </Empty>
    );
  }
  return (
    <div className="rounded-lg border bg-raised shadow-card">
      <table
        aria-label="Calls by tool"
        className="w-full text-right text-xs tabular-nums [&_:is(td,th)]:px-2 [&_:is(td,th)]:py-2 [&_:is(td,th)]:font-normal"
      >
        <thead className="text-muted">
          <tr>
            <th className="pl-4! text-left">Tool</th>
            <th>Calls</th>
            <th>Errors</th>
            <th>Average</th>
            <th className="pr-4!">Slowest</th>
          </tr>
        </thead>
        <tbody>
          {tools.map(({ tool, target, calls, errors, avgLatencyMs, maxLatencyMs }) => (
            <tr key={target + tool} className="border-t whitespace-nowrap">
              <th scope="row" className="pl-4! text-left whitespace-normal">
                <span className="font-mono wrap-anywhere">{tool}</span>{' '}
                <span className="text-muted">{target}</span>
              </th>
              <td>{calls.toLocaleString('en')}</td>
              <td className={errors > 0 ? 'text-danger' : undefined}>
                {errors.toLocaleString('en')}
              </td>
              <td>{formatLatency(avgLatencyMs)}</td>
              <td className="pr-4!">{formatLatency(maxLatencyMs)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
