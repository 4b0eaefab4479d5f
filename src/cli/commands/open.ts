import { AppError, hasCode } from '../../backend/base/errors.ts';
import { DEFAULT_ADDRESS } from '../address.ts';
import { refuseUnderAgent } from '../agent-shell.ts';
import { openDesktop } from '../desktop.ts';

export async function open(): Promise<void> {
  refuseUnderAgent('goosefactory');
  if (await openDesktop()) return;
  const { serve } = await import('./serve.ts');
  const options = { ...DEFAULT_ADDRESS, tls: false, open: true };
  try {
    await serve(options);
  } catch (error) {
    // Nobody asked for that port, so any other will do.
    if (!(error instanceof AppError && hasCode(error.cause, 'EADDRINUSE'))) throw error;
    await serve({ ...options, port: 0 });
  }
}
