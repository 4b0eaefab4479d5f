import { AppError } from '../backend/base/errors.ts';

/** Every process that an agent starts has this variable. */
export function isUnderAgent(): boolean {
  return Boolean(process.env.GOOSEFACTORY_AGENT);
}

/** For whatever would let a model answer in the person's place. */
export function refuseUnderAgent(command: string): void {
  if (!isUnderAgent()) return;
  throw new AppError(
    'FORBIDDEN',
    `\`${command}\` is for the person, and does not run under an agent's shell.`,
  );
}
