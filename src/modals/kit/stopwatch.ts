import { useState } from 'react';

/** Gives a function that says how many milliseconds have passed since it was last called. */
export function useLaps(): () => number {
  const [lap] = useState(() => {
    let last = performance.now();
    return (): number => {
      const since = last;
      last = performance.now();
      return Math.round(last - since);
    };
  });
  return lap;
}
