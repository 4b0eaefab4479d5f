// The views of a list. Each says which fields it would draw, and whether it is the natural choice.
import type { AppKind } from '../../runtime/types.ts';
import { type Field, isMeasure, isText, named, valuesOf } from './roles.ts';

const MAX_SERIES = 6;
const MAX_STAGES = 12;
const SCHEDULED =
  /\b(calendar|event|appointment|booking|meeting|reservation|schedule|shift|slot|lesson|holiday|webinar)s?\b/;
const HAPPENED =
  /\b(event|activity|activitie|history|log|audit|timeline|feed|change|comment|notification)s?\b/;
const STAGED = /\b(funnel|pipeline|deal|opportunitie|lead)s?\b/;
const START = /^(scheduled )?(starts?|begins?|check in|from)\b|^scheduled\b/;
const END = /^(scheduled )?(ends?|finish|check out|until|to)\b/;
const OCCURRED = /^(occurred|happened|timestamp|time|date|at|event|created)\b/;

export interface List {
  /** What the list is of: the last word or words of its path. */
  subject: string;
  fields: Field[];
  times: Field[];
  parameters: Field[];
}

export interface Fit {
  isNatural: boolean;
  options: Record<string, string | string[] | undefined>;
}

function funnel({ subject, fields }: List): Fit | undefined {
  const stage = named(fields, /^(\w+ )?(stage|step|phase)( name)?$/);
  const key = stage ?? named(fields, /^(status|state|name|label)$/);
  if (!key) return undefined;
  const measures = fields.filter(isMeasure);
  const isTally = !named(fields, /^id$/) && fields.length - measures.length <= 2;
  const count = isTally ? (named(measures, /\b(count|total|users)\b/) ?? measures[0]) : undefined;
  const stages = valuesOf(key);
  const isOrdered = stages.length >= 3 && stages.length <= MAX_STAGES;
  return {
    isNatural: count
      ? Boolean(stage) || /funnel/.test(subject)
      : isOrdered && (Boolean(stage) || STAGED.test(subject)),
    options: { stage: key.key, count: count?.key, stages: count ? undefined : stages },
  };
}

function chart({ fields, times }: List): Fit | undefined {
  const series = fields.filter(isMeasure).map(({ key }) => key);
  const x = times[0] ?? fields.find(isText);
  if (!x || series.length === 0) return undefined;
  // Rows with an id, or with more than a label beside their figures, are records and not points.
  const others = fields.length - series.length;
  return {
    isNatural: !named(fields, /\bid$/) && others <= (times.length > 0 ? 2 : 1),
    options: { x: x.key, series: series.slice(0, MAX_SERIES) },
  };
}

function calendar({ subject, times }: List): Fit | undefined {
  const [start, end] = [named(times, START), named(times, END)];
  const planned = start ?? named(times, /^(date|time|day|when|due)\b/);
  const time = planned ?? times[0];
  if (!time) return undefined;
  return {
    isNatural: SCHEDULED.test(subject) && Boolean(HAPPENED.test(subject) ? start : planned),
    options: { time: time.key, end: end?.key },
  };
}

function timeline({ subject, times }: List): Fit | undefined {
  const time = named(times, OCCURRED) ?? named(times, /^updated/) ?? times[0];
  return time && { isNatural: HAPPENED.test(subject), options: { time: time.key } };
}

/** Its options are the arguments with which the API itself searches and sorts. */
function grid({ parameters }: List): Fit {
  const query = named(
    parameters.filter(isText),
    /^(q|query|search|search (term|query|text)|keywords?)$/,
  );
  const sort = named(
    parameters.filter((each) => valuesOf(each).length > 0),
    /^(sort|sort by|order by|ordering)$/,
  );
  const [order] = parameters.flatMap((parameter) => {
    const [up, down] = [/^asc(ending)?$/i, /^desc(ending)?$/i].map((word) =>
      valuesOf(parameter).find((value) => word.test(value)),
    );
    return up && down ? [[parameter.key, up, down]] : [];
  });
  return {
    isNatural: true,
    options: {
      query: query?.key,
      ...(sort && { sort: sort.key, sortValues: valuesOf(sort), order }),
    },
  };
}

/** The most particular first. */
export const LIST_VIEWS: [AppKind, (list: List) => Fit | undefined][] = [
  ['funnel', funnel],
  ['chart', chart],
  ['calendar', calendar],
  ['timeline', timeline],
  ['grid', grid],
];
