/** Runs `work` at once when idle. Calls during a run, or the pause after it, become one more run. */
export function coalesce(work: () => Promise<unknown>, pauseMs: () => number): () => void {
  let isBusy = false;
  let isWanted = false;
  const run = (): void => {
    isWanted = isBusy;
    if (isBusy) return;
    isBusy = true;
    void work().finally(() =>
      setTimeout(() => {
        isBusy = false;
        if (isWanted) run();
      }, pauseMs()),
    );
  };
  return run;
}
