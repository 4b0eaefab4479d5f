import type { Extension, ExtensionInput } from '../../contracts/extension.ts';
import { savedRows, type SecretRow, valuesOf } from './secret-rows.tsx';

export interface ExtensionForm {
  /** A command line or an address. */
  target: string;
  name: string;
  description: string;
  timeout: string;
  cwd: string;
  clientId: string;
  clientSecret: string;
  scopes: string;
  variables: SecretRow[];
  headers: SecretRow[];
}

export function formOf(old: Extension | undefined): ExtensionForm {
  return {
    target: old?.commandLine ?? old?.uri ?? '',
    name: old?.name ?? '',
    description: old?.description ?? '',
    timeout: String(old?.timeout ?? ''),
    cwd: old?.cwd ?? '',
    clientId: old?.clientId ?? '',
    clientSecret: '',
    scopes: old?.scopes?.join(' ') ?? '',
    variables: savedRows(old?.variables),
    headers: savedRows(old?.headers),
  };
}

export function isAddress(target: string, old: Extension | undefined): boolean {
  // An address in the file may begin with a variable.
  return target === old?.uri || /^\s*[a-z]+:\/\//i.test(target);
}

export function inputOf(form: ExtensionForm, old: Extension | undefined): ExtensionInput {
  const timeout = Number(form.timeout) || undefined;
  const common = {
    name: form.name,
    description: form.description.trim(),
    timeout: timeout === old?.timeout ? undefined : timeout,
    variables: valuesOf(form.variables),
  };
  if (!isAddress(form.target, old)) {
    return { type: 'stdio', ...common, commandLine: form.target, cwd: form.cwd };
  }
  return {
    // Streamable HTTP falls back to SSE, so nobody has to know which one a server speaks.
    type: old?.type === 'sse' && form.target === old.uri ? 'sse' : 'streamable_http',
    ...common,
    uri: form.target,
    headers: valuesOf(form.headers),
    clientId: form.clientId,
    clientSecret: form.clientSecret || undefined,
    scopes: form.scopes.split(/[\s,]+/).filter(Boolean),
  };
}
