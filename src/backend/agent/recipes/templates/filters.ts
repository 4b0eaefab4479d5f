// The filters that Goose's MiniJinja has and the JavaScript build lacks.

const PLACEHOLDER = /%([-0]?)(\d{0,3})(?:\.(\d{1,2}))?([sdif%])/g;

function itemsOf(value: unknown): unknown[] {
  return Array.from(value as Iterable<unknown>);
}

function format(pattern: unknown, ...values: unknown[]): string {
  return String(pattern).replaceAll(PLACEHOLDER, (_, flag, width, precision, kind) => {
    if (kind === '%') return kind;
    const value = values.shift();
    const digits = kind === 'f' ? Number(precision ?? 6) : 0;
    const text = kind === 's' ? String(value) : Number(value).toFixed(digits);
    return flag === '-' ? text.padEnd(Number(width)) : text.padStart(Number(width), flag || ' ');
  });
}

function zip(...given: unknown[]): unknown[][] {
  const lists = given.map(itemsOf);
  const length = Math.min(...lists.map((list) => list.length));
  return Array.from({ length }, (_, index) => lists.map((list) => list[index]));
}

export const FILTERS = {
  format,
  zip,
  chain: (...lists: unknown[]): unknown[] => lists.flatMap(itemsOf),
};
