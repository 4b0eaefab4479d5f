import { SignalSetup } from '../../../contracts/signal.ts';
import type { Config } from '../../config/config.ts';
import { asPhone, parseSettings } from '../settings.ts';
import type { Variables } from '../settings.ts';

export const SIGNAL: Variables<SignalSetup> = {
  url: 'GOOSEFACTORY_SIGNAL_URL',
  account: 'GOOSEFACTORY_SIGNAL_ACCOUNT',
  replies: 'GOOSEFACTORY_SIGNAL_REPLIES',
};

export function readSignalSetup(config: Config): SignalSetup | null {
  const url = config.get(SIGNAL.url);
  if (!url) return null;
  return parseSettings(SignalSetup, SIGNAL, {
    url,
    account: asPhone(config.get(SIGNAL.account)),
    replies: config.get(SIGNAL.replies) === undefined || config.getFlag(SIGNAL.replies),
  });
}
