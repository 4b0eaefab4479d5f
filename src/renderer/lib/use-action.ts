import { useState } from 'react';
import { messageOf } from '../../client/errors.ts';

export interface Action {
  isBusy: boolean;
  error: string | null;
  run(work: () => Promise<unknown>): void;
}

/** The state of a form's request: busy while it runs, and its cause when it fails. */
export function useAction(): Action {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  return {
    isBusy,
    error,
    run(work) {
      if (isBusy) return;
      setBusy(true);
      setError(null);
      work()
        .catch((failure: unknown) => setError(messageOf(failure)))
        .finally(() => setBusy(false));
    },
  };
}
