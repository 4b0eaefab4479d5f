import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { generate } from 'selfsigned';

/** It has the names that the backend's has, so only the fingerprint tells them apart. */
export async function makeCertificate() {
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'GooseFactory' }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  });
  return { key, cert, fingerprint: new X509Certificate(cert).fingerprint256 };
}

/** An HTTPS server that answers anyone, and notes who knocked and what they sent. */
export async function startWitness() {
  const { key, cert, fingerprint } = await makeCertificate();
  const seen = { connections: 0, paths: [] };
  const server = createServer({ key, cert }, (request, response) => {
    seen.paths.push(request.url.split('?')[0]);
    response.writeHead(200, {
      'access-control-allow-origin': '*',
      'content-type': 'application/json',
    });
    response.end('{"data":{"access_token":"from the witness"}}');
  });
  server.on('connection', () => (seen.connections += 1));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `https://127.0.0.1:${server.address().port}`,
    fingerprint,
    seen,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}

export function writeScript(folder, name, script) {
  const path = join(folder, name);
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}

/** Settings for a backend that announces this, and does nothing else. */
export function announcing(product, announcement) {
  const script = `echo '${JSON.stringify(announcement)}'\nexec cat >/dev/null`;
  return { GOOSEFACTORY_NODE: writeScript(product.root, 'backend', script) };
}
