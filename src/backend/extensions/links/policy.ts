import type { Config } from '../../config/config.ts';
import { checkAllowlist } from './allowlist.ts';
import { checkVariable } from './barred-variables.ts';
import type { Provenance } from './launchers/provenance.ts';
import { inspectCommand } from './launchers/launchers.ts';
import type { ExtensionLink } from './link.ts';

type Subject = Pick<ExtensionLink, 'server' | 'variables'>;

const THIS_COMPUTER = /^(?:localhost|.+\.localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;

function inspectAddress(uri: string): Provenance {
  const { host, hostname, protocol } = new URL(uri);
  const warnings: string[] = [];
  if (THIS_COMPUTER.test(hostname)) warnings.push('The address is a service on this computer.');
  else if (protocol === 'http:') warnings.push('The connection is not encrypted.');
  return { source: `the server at ${host}`, packages: [], warnings };
}

/** Throws the cause if no link may install this, whatever the allowlist says. */
export function inspect({ server, variables }: Subject): Provenance {
  const provenance = 'uri' in server ? inspectAddress(server.uri) : inspectCommand(server.command);
  for (const { name } of variables) checkVariable(name);
  return provenance;
}

/** Throws the cause of a refusal. It contacts nothing but the allowlist. */
export async function checkPolicy(subject: Subject, config: Config): Promise<Provenance> {
  const provenance = inspect(subject);
  await checkAllowlist(subject.server, config);
  return provenance;
}
