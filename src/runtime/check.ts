import { Credentials } from './auth/credentials.ts';
import { exchange } from './client/wire.ts';
import { messageOf } from './errors.ts';
import { baseUrlOf } from './request/build.ts';
import { redactValue } from './secrets.ts';
import type { Settings } from './settings.ts';
import type { Api } from './types.ts';

async function reach(api: Api, settings: Settings): Promise<{ ok: boolean; detail: string }> {
  try {
    const url = baseUrlOf(api, settings);
    const { status } = await exchange({ method: 'GET', url, headers: {} }, settings.timeoutMs);
    return { ok: status < 500, detail: `${url.origin} answered HTTP ${status}` };
  } catch (error) {
    return { ok: false, detail: messageOf(error) };
  }
}

/** Prints whether the API's host answers and which credentials are set. It sends none of them. */
export async function check(api: Api, settings: Settings): Promise<void> {
  const host = await reach(api, settings);
  const credentials = new Credentials(api, settings);
  const isOptional = api.security.some((names) => names.length === 0);
  const missing = isOptional ? undefined : credentials.missingFor(api.security);
  const schemes = Object.keys(api.schemes).filter((name) => credentials.isSet(name));
  const report = { ok: host.ok && !missing, api: host.detail, credentials: schemes, missing };
  process.stdout.write(`${JSON.stringify(redactValue(report), null, 2)}\n`);
  if (!report.ok) process.exitCode = 1;
}
