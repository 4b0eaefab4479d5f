import { app } from 'electron';

/** Quits when the `goosefactory` command that started us is gone, however it ended. */
export function followLauncher(): void {
  // Its terminal may go first, and Electron shows a dialog for any uncaught error.
  process.stderr.on('error', () => {});
  if (!process.send) return;
  if (process.connected) process.once('disconnect', () => app.quit());
  else app.quit();
}

/** Until it hears this, the launcher answers a failure by opening a browser. */
export function tellLauncher(): void {
  if (process.connected) process.send?.('started', () => {});
}

export function finishBeforeQuit(finish: () => Promise<void>): void {
  let finishing: Promise<void> | undefined;
  app.on('will-quit', (event) => {
    event.preventDefault();
    finishing ??= finish().finally(() => app.exit());
  });
}
