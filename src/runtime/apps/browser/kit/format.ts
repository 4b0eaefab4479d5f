// Values as a person reads them. An integer too large for a double arrives as a string of digits.
import { isObject, type JsonObject } from '../../../json.ts';
import { context } from './host.ts';

const ISO_DAY = /^\d{4}-\d\d-\d\d$/;
const ISO_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d/;
const DIGITS = /^-?\d+$/;
const TIME_NAME = /\b(at|on|date|time|timestamp|created|updated|start|end|week|day)$/i;
/** Numbers that name something, and count nothing. */
const CODE_NAME = /\b(id|ids|number|no|code|year|zip|port|version|phone)$/i;
const ACRONYM = /\b(id|url|api|ip|sku|cpu|html)\b/g;
const TITLE_KEYS = [
  'title',
  'name',
  'fullname',
  'displayname',
  'subject',
  'summary',
  'label',
  'login',
  'username',
  'email',
  'message',
  'description',
  'number',
  'id',
];

export function labelOf(key: string): string {
  const words = key
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/[_.\-\s]+/g, ' ')
    .trim()
    .toLowerCase()
    .replace(ACRONYM, (word) => word.toUpperCase());
  return words.charAt(0).toUpperCase() + words.slice(1) || key;
}

export const isBlank = (value: unknown): boolean => value == null || value === '';
export const isCode = (key: string): boolean => CODE_NAME.test(labelOf(key));

export function titleKeyOf(record: JsonObject): string | undefined {
  const keys = Object.keys(record).filter(
    (key) => !isBlank(record[key]) && typeof record[key] !== 'object',
  );
  const plain = keys.map((key) => key.toLowerCase().replaceAll('_', ''));
  return keys[plain.indexOf(TITLE_KEYS.find((name) => plain.includes(name)) ?? '')];
}

export function titleOf(record: JsonObject): string | undefined {
  const key = titleKeyOf(record);
  return key === undefined ? undefined : String(record[key]);
}

export interface Moment {
  date: Date;
  /** A day with no time, which is the same day in every zone. */
  isDay: boolean;
}

export function momentOf(value: unknown, key: string): Moment | undefined {
  let time = NaN;
  if (typeof value === 'string' && (ISO_DAY.test(value) || ISO_TIME.test(value))) {
    time = Date.parse(value);
  } else if (typeof value === 'number' && TIME_NAME.test(labelOf(key))) {
    // Unix time from 2001 to 2096, in seconds or milliseconds.
    time = [value * 1000, value].find((ms) => ms >= 1e12 && ms < 4e12) ?? NaN;
  }
  return Number.isNaN(time)
    ? undefined
    : { date: new Date(time), isDay: ISO_DAY.test(String(value)) };
}

const dateFormats = new Map<string, Intl.DateTimeFormat>();

export function formatMoment(
  { date, isDay }: Moment,
  parts: Intl.DateTimeFormatOptions,
  locale = context.locale,
): string {
  const options = { ...parts, timeZone: isDay ? 'UTC' : context.timeZone };
  // Making a format costs far more than using one.
  const key = JSON.stringify([locale, options]);
  const format = dateFormats.get(key) ?? new Intl.DateTimeFormat(locale, options);
  dateFormats.set(key, format);
  return format.format(date);
}

/** As `2026-03-14`, which is how Swedish writes a date. */
export const dayOf = (moment: Moment): string => formatMoment(moment, { dateStyle: 'short' }, 'sv');
export const clockOf = (moment: Moment): string =>
  moment.isDay ? 'All day' : formatMoment(moment, { timeStyle: 'short' });

export function formatNumber(value: unknown): string {
  if (typeof value === 'number')
    return value.toLocaleString(context.locale, { maximumSignificantDigits: 21 });
  const text = String(value);
  return DIGITS.test(text) ? BigInt(text).toLocaleString(context.locale) : text;
}

/** For drawing only, since it may round. */
export function magnitudeOf(value: unknown): number {
  return typeof value === 'number' || (typeof value === 'string' && value.trim())
    ? Number(value)
    : NaN;
}

export function isQuantity(value: unknown, key: string): boolean {
  const isHuge =
    typeof value === 'string' &&
    /^-?[1-9]\d{15,18}$/.test(value) &&
    !Number.isSafeInteger(Number(value));
  return (typeof value === 'number' || isHuge) && !isCode(key) && !momentOf(value, key);
}

export function plainText(value: unknown, key = ''): string {
  if (isBlank(value)) return '';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (Array.isArray(value)) return value.map((each) => plainText(each, key)).join(', ');
  if (isObject(value)) {
    return (
      titleOf(value) ??
      Object.entries(value)
        .filter(([, each]) => !isBlank(each))
        .map(([name, each]) => plainText(each, name))
        .join(', ')
    );
  }
  const moment = momentOf(value, key);
  if (moment)
    return formatMoment(moment, {
      dateStyle: 'medium',
      timeStyle: moment.isDay ? undefined : 'short',
    });
  return isQuantity(value, key) ? formatNumber(value) : String(value);
}

const collator = new Intl.Collator(undefined, { numeric: true });

export function compare(a: unknown, b: unknown, key: string): number {
  if (DIGITS.test(String(a)) && DIGITS.test(String(b)))
    return Number(BigInt(String(a)) - BigInt(String(b)));
  const [first, second] = [a, b].map(
    (each) => momentOf(each, key)?.date.getTime() ?? magnitudeOf(each),
  );
  const gap = Number(first) - Number(second);
  return Number.isNaN(gap) ? collator.compare(plainText(a), plainText(b)) : gap;
}

export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}
