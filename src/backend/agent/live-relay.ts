// Lets a client on one node watch a turn that runs on another.
import type { Broadcast } from '../store/engine.ts';
import type { Live, LiveSignal } from './live.ts';

export function relayLive(live: Live, broadcast: Broadcast): void {
  const send = (signal: LiveSignal): void => broadcast.send('live', JSON.stringify(signal));
  live.relay = { send, askForRecap: (chatId) => broadcast.send('recap', chatId) };
  broadcast.on('live', (message) => live.hear(JSON.parse(message) as LiveSignal));
  broadcast.on('recap', (chatId) => {
    // All who listen there get it, so only what replaces and does not add is sent again.
    const signals = live.turnOf(chatId)?.recap() ?? [];
    signals.filter(({ type }) => type === 'chat.delta' || type === 'chat.activity').forEach(send);
  });
}
