import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { createSecureContext } from 'node:tls';
import { hasCode, invalid, messageOf } from '../../base/errors.ts';
import { writeFileAtomically } from '../../base/files.ts';
import { log } from '../../base/log.ts';
import { decodeText } from '../../base/text.ts';

const DAY_MS = 24 * 60 * 60 * 1000;
/** Apple's systems refuse a longer life. */
const LIFETIME_MS = 825 * DAY_MS;
const RENEW_BEFORE_MS = 30 * DAY_MS;
const DNS_NAME = 2;
const IP_ADDRESS = 7;

export interface Certificate {
  /** The private key and the certificate. */
  pem: string;
  fingerprint: string;
}

function readUsable(path: string): string | undefined {
  try {
    const pem = readFileSync(path, 'utf8');
    createSecureContext({ key: pem, cert: pem });
    const remainingMs = new X509Certificate(pem).validToDate.getTime() - Date.now();
    return remainingMs > RENEW_BEFORE_MS ? pem : undefined;
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) log.warn(`Replacing ${path}, which cannot be used`, { error });
    return undefined;
  }
}

async function selfSigned(host: string): Promise<string> {
  const { generate } = await import('selfsigned');
  const altNames = Array.from(new Set(['localhost', '127.0.0.1', '::1', host]), (name) =>
    isIP(name)
      ? ({ type: IP_ADDRESS, ip: name } as const)
      : ({ type: DNS_NAME, value: name } as const),
  );
  const made = await generate([{ name: 'commonName', value: 'GooseFactory' }], {
    keyType: 'ec',
    curve: 'P-256',
    algorithm: 'sha256',
    notBeforeDate: new Date(Date.now() - DAY_MS),
    notAfterDate: new Date(Date.now() - DAY_MS + LIFETIME_MS),
    extensions: [
      { name: 'basicConstraints', cA: false },
      { name: 'extKeyUsage', serverAuth: true },
      { name: 'subjectAltName', altNames },
    ],
  });
  return `${made.private.trim()}\n${made.cert.trim()}\n`;
}

export function readCertificate(certificatePath: string, keyPath: string): Certificate {
  try {
    const pem = [keyPath, certificatePath].map((path) => decodeText(readFileSync(path))).join('\n');
    createSecureContext({ key: pem, cert: pem });
    return { pem, fingerprint: new X509Certificate(pem).fingerprint256 };
  } catch (error) {
    const files = `${certificatePath} and ${keyPath}`;
    throw invalid('tls', `${files} must be a certificate and its key, in PEM: ${messageOf(error)}`);
  }
}

/** It is kept, so that a pin or a browser's exception outlasts a restart. */
export async function loadCertificate(dataFolder: string, host: string): Promise<Certificate> {
  const path = join(dataFolder, 'tls.pem');
  let pem = readUsable(path);
  if (pem === undefined) {
    pem = await selfSigned(host);
    writeFileAtomically(path, pem, 0o600);
  }
  return { pem, fingerprint: new X509Certificate(pem).fingerprint256 };
}
