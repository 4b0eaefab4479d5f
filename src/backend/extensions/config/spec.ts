import type { ChatServer } from '../toolbox.ts';

export const DEFAULT_TIMEOUT_SECONDS = 300;
export const MAX_TIMEOUT_SECONDS = 86_400;

interface CommonSpec {
  key: string;
  /** In seconds, for the start and for each call. */
  timeout: number;
  envs: Record<string, string>;
  /** Variables whose values are secrets. */
  envKeys: string[];
}

export interface StdioSpec extends CommonSpec {
  type: 'stdio';
  cmd: string;
  args: string[];
  cwd?: string;
}

export interface RemoteSpec extends CommonSpec {
  type: 'streamable_http' | 'sse';
  uri: string;
  headers: Record<string, string>;
  socket?: string;
  clientId?: string;
  clientSecretKey?: string;
  scopes?: string[];
  /** A chat brought it, not the config, so a team server keeps it off private addresses. */
  isFromUser?: true;
}

export interface BuiltInSpec extends CommonSpec {
  type: 'builtin';
}

/** All that it takes to reach a server. Equal specs share a connection. */
export type ServerSpec = StdioSpec | RemoteSpec | BuiltInSpec;

export function isRemote(spec: ServerSpec | undefined): spec is RemoteSpec {
  return spec?.type === 'streamable_http' || spec?.type === 'sse';
}

export function specId(spec: ServerSpec): string {
  return JSON.stringify(spec);
}

/** Goose's rule: `My Ext.v2` has the key `myext_v2`. */
export function keyOf(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replaceAll(/\s/g, '')
    .replaceAll(/[^a-z0-9_-]/gu, '_');
}

/** The secret that holds a header's value. */
export function headerVariable(header: string): string {
  return `HEADER_${header.toUpperCase().replaceAll(/\W/g, '_')}`;
}

export function specOfChatServer({ name, ...server }: ChatServer): ServerSpec {
  return { key: keyOf(name), timeout: DEFAULT_TIMEOUT_SECONDS, envs: {}, envKeys: [], ...server };
}
