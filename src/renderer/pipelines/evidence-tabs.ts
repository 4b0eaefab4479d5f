/** What can be seen of a pipeline, on its page and beside its tasks. */
export const EVIDENCE_TABS = [
  { value: 'diff', label: 'Diff' },
  { value: 'tests', label: 'Tests' },
  { value: 'assets', label: 'Assets' },
  { value: 'timeline', label: 'Timeline' },
] as const;
