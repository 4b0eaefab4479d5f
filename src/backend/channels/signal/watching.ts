import { isDeepStrictEqual } from 'node:util';
import type { SignalSetup } from '../../../contracts/signal.ts';
import { inBackground, log } from '../../base/log.ts';
import type { Channels } from '../channels.ts';
import { readSignalSetup } from './setup.ts';

type Daemon = Pick<SignalSetup, 'url' | 'account'>;

/** Runs the gateway while Signal is set up. Until then, none of its code is loaded. */
export function watchSignalSetup(channels: Channels): AsyncDisposable {
  let current: Daemon | null = null;
  let stopping = new AbortController();
  let line: Promise<unknown> = Promise.resolve();

  function switchTo(wanted: Daemon | null): void {
    if (isDeepStrictEqual(wanted, current)) return;
    current = wanted;
    stopping.abort();
    if (!wanted) return;
    const { signal } = (stopping = new AbortController());
    const run = line.then(async () =>
      (await import('./gateway.ts')).runGateway(channels.store, channels.config, wanted, signal),
    );
    inBackground('The Signal gateway', run);
    line = Promise.allSettled([run]);
  }
  function look(): void {
    try {
      const setup = readSignalSetup(channels.config);
      switchTo(setup && { url: setup.url, account: setup.account });
    } catch (error) {
      if (current) log.warn('Signal goes on with the settings that it had', { error });
    }
  }

  const stop = channels.config.onChange(look);
  look();
  return {
    async [Symbol.asyncDispose]() {
      stop();
      switchTo(null);
      await line;
    },
  };
}
