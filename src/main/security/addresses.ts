import { DESKTOP_ORIGIN } from '../../contracts/desktop.ts';

export const WINDOW_PAGE = `${DESKTOP_ORIGIN}/`;

const OPENED_OUTSIDE = new Set(['http:', 'https:', 'mailto:']);

/** Routes are in the fragment, so the window is only ever at this one address. */
export function isWindowPage(address: string): boolean {
  return address.split('#')[0] === WINDOW_PAGE;
}

/** The address, if it may go to the system. Any other scheme could start a program. */
export function outsideLink(address: string): string | undefined {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  return url && OPENED_OUTSIDE.has(url.protocol) ? url.href : undefined;
}
