import { ListChecks, Pause } from 'lucide-react';
import type { ReactNode } from 'react';
import useSWR from 'swr';
import { listRules, resumeRule, revokeRule } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { StandingRule } from '../../contracts/permission.ts';
import type { Settings } from '../../contracts/settings.ts';
import { useNow } from '../lib/clock.ts';
import { formatAgo, plural, shortenPath } from '../lib/format.ts';
import { ArgumentList } from '../tools/call-details.tsx';
import { Badge } from '../ui/badge.tsx';
import { Button } from '../ui/button.tsx';
import { Literal } from '../ui/literal.tsx';
import { Card, Section } from '../ui/page.tsx';
import { Empty, Failed, Loading } from '../ui/states.tsx';
import { toastFailure } from '../ui/toast.tsx';

function Rule({ rule, home }: { rule: StandingRule; home: string }): ReactNode {
  const now = useNow();
  const facts = [
    rule.callKind && 'Earned',
    Object.keys(rule.patterns).length === 0 && 'Any arguments',
    rule.folder ? `In ${shortenPath(rule.folder, home)}` : 'In any folder',
    rule.lastUsedAt
      ? `Used ${plural(rule.uses, 'time')}, last ${formatAgo(rule.lastUsedAt, now)}`
      : 'Not used yet',
  ];
  return (
    <div
      role="group"
      aria-label={`Rule for ${rule.toolId}`}
      className="flex flex-col gap-2 px-4 py-3"
    >
      <div className="flex items-center gap-2">
        <div className="min-w-0 flex-1 text-xs wrap-anywhere">
          <p className="font-mono font-medium">
            <Literal text={rule.toolId} />
          </p>
          <p className="text-muted">{facts.filter(Boolean).join(' · ')}</p>
        </div>
        {rule.suspendedAt && (
          <>
            <a href={`#/task/${rule.suspendedBy}`}>
              <Badge tone="warning" icon={Pause}>
                Suspended by a rejection
              </Badge>
            </a>
            <Button
              size="sm"
              onClick={() => toastFailure(resumeRule({ path: { ruleId: rule.id } }))}
            >
              Resume
            </Button>
          </>
        )}
        <Button size="sm" onClick={() => toastFailure(revokeRule({ path: { ruleId: rule.id } }))}>
          Revoke
        </Button>
      </div>
      <ArgumentList values={rule.patterns} lines={6} />
    </div>
  );
}

function Rules({ home }: { home: string }): ReactNode {
  const { data, error, mutate } = useSWR(['permissions', 'rules'], () => dataOf(listRules()), {
    dedupingInterval: 0,
  });
  if (error) return <Failed title="Could not list the rules" error={error} onRetry={mutate} />;
  if (!data) return <Loading label="Loading the rules" />;
  return (
    <Card>
      {data.map((rule) => (
        <Rule key={rule.id} rule={rule} home={home} />
      ))}
      {data.length === 0 && (
        <Empty icon={ListChecks} title="No standing rules">
          Choose “Always…” on an approval to make one. The queue also proposes one after five like
          approvals.
        </Empty>
      )}
    </Card>
  );
}

export function RuleSettings({ settings }: { settings: Settings }): ReactNode {
  return (
    <Section title="Standing rules" description="A call that matches a rule runs without asking.">
      <Rules home={settings.home} />
    </Section>
  );
}
