/** For nouns whose plural adds an s. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function failuresOf({ failed, total }: { failed: number; total: number }): string {
  return `${failed} of ${plural(total, 'test')} ${failed === 1 ? 'fails' : 'fail'}.`;
}
