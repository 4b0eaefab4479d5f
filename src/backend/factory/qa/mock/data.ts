// Descriptions are read loosely: a part of the wrong kind counts as absent.
export type Data = Record<string, unknown>;

export function isData(value: unknown): value is Data {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export const dataOf = (value: unknown): Data => (isData(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const isYes = (value: unknown): boolean => value === true || value === 'true';
export const isScalar = (value: unknown): boolean => typeof value !== 'object';
export const isJsonType = (type: string): boolean => /[/+]json\s*(;|$)/i.test(type);

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The description does not say enough to try an operation. */
export class Untestable extends Error {}
