// Where apps are served for browsers on other machines: any name under one domain, on the API's port.
import { invalid } from '../../../base/errors.ts';
import type { Environment } from '../../../config/paths.ts';

export const APP_URL = 'GOOSEFACTORY_APP_URL';

export interface Wildcard {
  protocol: string;
  /** With its port, if it has one. */
  domain: string;
}

export function wildcardOf(env: Environment): Wildcard | undefined {
  const given = env[APP_URL]?.trim();
  if (!given) return undefined;
  const url =
    /^https?:\/\/\*\.[\w.-]+(:\d+)?\/?$/.test(given) && URL.parse(given.replace('*.', ''));
  if (!url) throw invalid(APP_URL, `${APP_URL} must be such as https://*.apps.example.com.`);
  if (URL.parse(env.GOOSEFACTORY_PUBLIC_URL ?? '')?.host.endsWith(`.${url.host}`)) {
    throw invalid(
      APP_URL,
      `${APP_URL} must not cover GOOSEFACTORY_PUBLIC_URL. Give apps a domain of their own.`,
    );
  }
  return { protocol: url.protocol, domain: url.host };
}
