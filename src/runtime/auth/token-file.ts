// Tokens from `login` are kept outside the project, so that they are never committed or shipped.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { Refusal } from '../errors.ts';
import { isObject, type JsonObject, own } from '../json.ts';
import type { Environment } from '../settings.ts';

export interface Tokens {
  accessToken?: string;
  refreshToken?: string;
  /** In milliseconds since 1970. */
  expiresAt?: number;
  /** A hash of the refresh token in the environment that these descend from. */
  seed?: string;
}

export function tokenFile(server: string, env: Environment): string {
  const config = env.XDG_CONFIG_HOME || env.APPDATA || join(homedir(), '.config');
  return env.API_TOKEN_FILE || join(config, server, 'tokens.json');
}

function readAll(file: string): JsonObject {
  try {
    const parsed: unknown = JSON.parse(readFileSync(file, 'utf8'));
    if (isObject(parsed)) return parsed;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return {};
  }
  throw new Refusal(`${file} cannot be read. Delete it, and run the login command again.`);
}

export function readTokens(file: string, key: string): Tokens | undefined {
  const tokens = own(readAll(file), key);
  return isObject(tokens) ? tokens : undefined;
}

export function saveTokens(file: string, key: string, tokens: Tokens): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const temporary = `${file}.${process.pid}.tmp`;
  writeFileSync(temporary, JSON.stringify({ ...readAll(file), [key]: tokens }), { mode: 0o600 });
  renameSync(temporary, file);
}
