import type { Scheme } from '../types.ts';

/** The environment variables that give a scheme its credential. */
export function variablesOf({ kind, suffix }: Scheme): string[] {
  const names = {
    apiKey: ['API_KEY'],
    bearer: ['API_TOKEN'],
    basic: ['API_USERNAME', 'API_PASSWORD'],
    oauth: ['API_TOKEN', 'API_CLIENT_ID', 'API_CLIENT_SECRET', 'API_REFRESH_TOKEN'],
  };
  return names[kind].map((name) => name + suffix);
}

export function howToSet(scheme: Scheme): string {
  const [first, ...others] = variablesOf(scheme);
  if (scheme.kind !== 'oauth') return [first, ...others].join(' and ');
  if (scheme.clientCredentials) return `${first} (or ${others[0]} and ${others[1]})`;
  return `${first} (or run the login command)`;
}
