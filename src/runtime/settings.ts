import { Refusal } from './errors.ts';
import { isObject, mapValues } from './json.ts';
import { LOG_LEVELS, type LogLevel } from './log.ts';
import { keepSecret } from './secrets.ts';

export type Environment = Record<string, string | undefined>;

export interface Settings {
  /** The project's folder. */
  root: string;
  env: Environment;
  baseUrl: string | undefined;
  headers: Record<string, string>;
  readOnly: boolean;
  timeoutMs: number;
  retries: number;
  maxWaitMs: number;
  concurrency: number;
  breakerFailures: number;
  breakerPauseMs: number;
  cacheSeconds: number;
  maxResultChars: number;
  fileFolders: string[];
  logLevel: LogLevel;
}

const SECRET_VARIABLE = /^(API_(KEY|TOKEN|PASSWORD|CLIENT_SECRET|REFRESH_TOKEN)|MCP_AUTH_TOKEN)/;
const NOT_SECRET = /^API_TOKEN_(URL|FILE)/;

function wholeNumber(env: Environment, name: string, fallback: number, least = 0): number {
  const text = env[name]?.trim();
  if (!text) return fallback;
  if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
  throw new Refusal(`${name} must be a whole number of at least ${least}, not "${text}".`);
}

function flag(env: Environment, name: string): boolean {
  const text = env[name]?.trim() ?? '';
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  if (/^(0|false|no|off|)$/i.test(text)) return false;
  throw new Refusal(`${name} must be 1 or 0, not "${text}".`);
}

function baseUrl(env: Environment): string | undefined {
  const text = env.API_BASE_URL?.trim();
  if (!text) return undefined;
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text)) {
    throw new Refusal('API_BASE_URL must be a URL that starts with http:// or https://.');
  }
  if (new URL(text).username) {
    throw new Refusal('Give a login as API_USERNAME and API_PASSWORD, not in API_BASE_URL.');
  }
  return text;
}

function extraHeaders(env: Environment): Record<string, string> {
  try {
    const parsed: unknown = JSON.parse(env.API_HEADERS || '{}');
    if (isObject(parsed)) return mapValues(parsed, String);
  } catch {
    // The parser's message would quote the value, which may be a secret.
  }
  throw new Refusal('API_HEADERS must be a JSON object, such as {"X-Tenant": "acme"}.');
}

function logLevel(env: Environment): LogLevel {
  const level = LOG_LEVELS.find((each) => each === (env.LOG_LEVEL || 'info').toLowerCase());
  if (level) return level;
  throw new Refusal(`LOG_LEVEL must be one of ${LOG_LEVELS.join(', ')}.`);
}

export function readSettings(env: Environment, root: string): Settings {
  const headers = extraHeaders(env);
  for (const [name, value = ''] of Object.entries(env)) {
    if (SECRET_VARIABLE.test(name) && !NOT_SECRET.test(name)) keepSecret(value.trim());
  }
  for (const [name, value] of Object.entries(headers)) {
    if (/auth|key|token|secret|cookie|sign|pass/i.test(name))
      keepSecret(value.replace(/^\w+ /, ''));
  }
  const folderSeparator = process.platform === 'win32' ? ';' : ':';
  return {
    root,
    env,
    headers,
    baseUrl: baseUrl(env),
    readOnly: flag(env, 'API_READ_ONLY'),
    timeoutMs: wholeNumber(env, 'API_TIMEOUT_MS', 30_000, 1),
    retries: wholeNumber(env, 'API_RETRIES', 2),
    maxWaitMs: wholeNumber(env, 'API_MAX_WAIT_MS', 20_000),
    concurrency: wholeNumber(env, 'API_CONCURRENCY', 6, 1),
    breakerFailures: wholeNumber(env, 'API_BREAKER_FAILURES', 5),
    breakerPauseMs: wholeNumber(env, 'API_BREAKER_PAUSE_MS', 30_000),
    cacheSeconds: wholeNumber(env, 'API_CACHE_SECONDS', 0),
    maxResultChars: wholeNumber(env, 'MAX_RESULT_CHARS', 20_000, 500),
    fileFolders: (env.API_FILE_FOLDERS ?? '').split(folderSeparator).filter(Boolean),
    logLevel: logLevel(env),
  };
}
