// The analytics for a person: Markdown, and one page that needs no script and no network.
import { pathToFileURL } from 'node:url';
import type { RunStatus } from '../../contracts/acceptance.ts';
import { oneLine, shorten } from '../base/text.ts';
import type { Metrics } from './analytics.ts';
import type { Run } from './run-records.ts';

const MAX_LISTED_RUNS = 100;

export const STATUS_LABELS: Record<RunStatus, string> = {
  accepted: 'Accepted',
  review_required: 'In review',
  revision_required: 'Sent back',
  failed: 'Failed',
  open: 'Open',
};

const CAUSES: Record<string, string> = {
  command: 'A command failed',
  artifact: 'A required file was missing',
  changed_files: 'The wrong files changed',
  unfinished: 'The run did not finish',
  rejected: 'A person rejected it',
};

const ADVICE = {
  needs_more_evidence: 'Too few runs',
  supports_tier: 'Keep the tier',
  consider_escalation: 'Try a stronger tier',
};

const STYLE = `
:root { color-scheme: light dark; --ink: light-dark(#1c1c1f, #ececef); --muted: light-dark(#62626b, #a1a1aa);
  --line: light-dark(#e4e4e7, #303036); --card: light-dark(#fff, #1c1c20) }
* { box-sizing: border-box }
body { margin: 0 auto; padding: 32px 20px; max-width: 1080px; font: 14px/1.45 system-ui, sans-serif;
  color: var(--ink); background: light-dark(#f8f8f9, #131316) }
h1 { margin: 0; font-size: 22px } h2 { margin: 0 0 8px; font-size: 14px } p { margin: 0 }
small, th, header p { color: var(--muted); font-weight: 400 } small { display: block; font-size: 12px }
main, .grid { display: grid; gap: 12px } main { margin-top: 20px; grid-template-columns: minmax(0, 1fr) }
.grid { grid-template-columns: repeat(auto-fit, minmax(min(var(--width), 100%), 1fr)) }
section { padding: 14px 16px; border: 1px solid var(--line); border-radius: 10px; background: var(--card); overflow-x: auto }
strong { font-size: 26px; font-weight: 600 } a { color: inherit }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th { font-size: 12px } th, td { padding: 6px 0 6px 14px; text-align: right; vertical-align: top; white-space: nowrap }
td { border-top: 1px solid var(--line) }
:is(th, td):first-child { padding-left: 0; width: 100%; min-width: 140px; text-align: left; white-space: normal; overflow-wrap: anywhere }
.bar { display: flex; gap: 2px; height: 10px; margin: 4px 0 10px } .bar i { border-radius: 3px; background: var(--tone) }
.key { display: flex; flex-wrap: wrap; gap: 4px 18px }
.dot::before { content: ''; display: inline-block; width: 8px; height: 8px; margin-right: 6px; border-radius: 50%; background: var(--tone) }
.accepted { --tone: #2f9e63 } .review_required { --tone: #5b7cfa } .revision_required { --tone: #d99a1c }
.failed { --tone: #dc4a4a } .open { --tone: #8e8e98 }`;

interface Table {
  title: string;
  head: string[];
  rows: (string | number)[][];
}

function percent(rate: number | null): string {
  return rate === null ? '–' : `${Math.round(rate * 100)}%`;
}

function figuresOf(metrics: Metrics): [string, string][] {
  const { runs, accepted, acceptance_rate, accepted_at_first_try, cost_usd } = metrics;
  return [
    ['Runs', String(runs)],
    ['Accepted, of those settled', percent(acceptance_rate)],
    ['Accepted at the first try', `${accepted_at_first_try} of ${accepted}`],
    ['Known cost', cost_usd === null ? '–' : `$${cost_usd.toFixed(2)}`],
  ];
}

function tablesOf({ by, failure_reasons, routing_feedback_candidates }: Metrics): Table[] {
  const groupings = Object.entries(by)
    .filter(([, groups]) => Object.keys(groups).some((key) => key !== 'none'))
    .map(([name, groups]) => ({
      title: `By ${name.replace('_', ' ')}`,
      head: ['Name', 'Runs', 'Accepted', 'Failed', 'Rate'],
      rows: Object.entries(groups).map(([key, { runs, accepted, failed, acceptance_rate }]) => [
        key,
        runs,
        accepted,
        failed,
        percent(acceptance_rate),
      ]),
    }));
  const failures = {
    title: 'What went wrong',
    head: ['Reason', 'Runs'],
    rows: Object.entries(failure_reasons).map(([cause, runs]) => [CAUSES[cause] ?? cause, runs]),
  };
  const routing = {
    title: 'Routing advice',
    head: ['Task and tier', 'Settled', 'Rate', 'Advice'],
    rows: routing_feedback_candidates.map((each) => [
      `${each.task_type} on ${each.tier}`,
      each.settled_runs,
      percent(each.acceptance_rate),
      ADVICE[each.advice],
    ]),
  };
  return [failures, routing, ...groupings].filter(({ rows }) => rows.length > 0);
}

export function summaryOf(metrics: Metrics): string {
  const cell = (value: string | number): string =>
    oneLine(String(value)).replaceAll(/[\\|`*[\]<>]/g, String.raw`\$&`);
  const row = (cells: (string | number)[]): string => `| ${cells.map(cell).join(' | ')} |`;
  const tables = tablesOf(metrics).map(({ title, head, rows }) =>
    [`## ${title}\n`, row(head), row(head.map(() => '---')), ...rows.map(row)].join('\n'),
  );
  const figures = figuresOf(metrics).map(([name, value]) => `- ${name}: ${value}`);
  return `${['# Agent runs', figures.join('\n'), ...tables].join('\n\n')}\n`;
}

function escaped(value: string | number): string {
  return String(value).replaceAll(/[&<>"']/g, (mark) => `&#${mark.codePointAt(0)};`);
}

/** Its cells are HTML already. */
function tableHtml({ title, head, rows }: Table): string {
  const heading = head.map((name) => `<th>${name}</th>`).join('');
  const body = rows.map((cells) => `<tr>${cells.map((it) => `<td>${it}</td>`).join('')}</tr>`);
  return `<section tabindex="0"><h2>${title}</h2><table><tr>${heading}</tr>${body.join('\n')}</table></section>`;
}

function outcomesHtml({ outcomes }: Metrics): string {
  const present = (Object.entries(outcomes) as [RunStatus, number][]).filter(([, runs]) => runs);
  const bar = present.map(([status, runs]) => `<i class="${status}" style="flex:${runs}"></i>`);
  const key = present.map(
    ([status, runs]) => `<span class="dot ${status}">${STATUS_LABELS[status]} ${runs}</span>`,
  );
  return `<section><h2>Outcomes</h2><div class="bar">${bar.join('')}</div><p class="key">${key.join('')}</p></section>`;
}

function minuteOf(time: string): string {
  return time.slice(0, 16).replace('T', ' ');
}

function runRow({ task, status, decisions, profile, validation, ...run }: Run): string[] {
  const reasons = status === 'accepted' ? [] : (decisions.at(-1)?.reasons ?? []);
  const link = `<a href="${escaped(pathToFileURL(run.folder).href)}">Evidence</a>`;
  return [
    `${escaped(shorten(oneLine(task), 140))}<small>${escaped(shorten(reasons.join(' '), 240))}</small>`,
    `<span class="dot ${status}">${STATUS_LABELS[status]}</span>`,
    escaped(shorten(profile.name, 30)),
    String(validation?.diff.filesChanged ?? '–'),
    minuteOf(run.createdAt),
    link,
  ];
}

export function dashboardOf(metrics: Metrics, runs: Run[]): string {
  const figures = figuresOf(metrics).map(
    ([name, value]) => `<section><small>${name}</small><strong>${value}</strong></section>`,
  );
  const tables = tablesOf(metrics).map((table) =>
    tableHtml({ ...table, rows: table.rows.map((cells) => cells.map(escaped)) }),
  );
  const latest = tableHtml({
    title: 'Latest runs',
    head: ['Task', 'Outcome', 'Profile', 'Files', 'Opened (UTC)', 'Folder'],
    rows: runs.slice(0, MAX_LISTED_RUNS).map(runRow),
  });
  const content = [
    `<div class="grid" style="--width:170px">${figures.join('')}</div>`,
    outcomesHtml(metrics),
    `<div class="grid" style="--width:400px">${tables.join('\n')}</div>`,
    latest,
  ];
  const empty =
    '<section>No run yet. Try <code>goosefactory run --accept PROFILE</code>.</section>';
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Agent runs</title><style>${STYLE}</style>
<header><h1>Agent runs</h1><p>As of ${minuteOf(metrics.generated_at)} UTC</p></header>
<main>${runs.length > 0 ? content.join('\n') : empty}</main></html>
`;
}
