import type { TurnCheck } from '../agent/turn/checks.ts';
import type { Children } from '../extensions/process/children.ts';

/** "Verify before done". Its code loads with the first chat that turns it on. */
export function verifyCheck(children: Children): TurnCheck {
  const load = () => import('./chat-runs.ts');
  return {
    appliesTo: ({ verify }) => verify !== undefined,
    begin: async (turn, chat) => (await load()).beginRun(turn, chat, children),
    judge: async (turn, chat) => (await load()).judgeRun(turn, chat, children),
  };
}
