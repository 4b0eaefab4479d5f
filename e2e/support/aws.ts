// AWS's Signature Version 4, and as much of S3 as a bucket of assets needs.
import { createHash, createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';

const sha256 = (data) => createHash('sha256').update(data).digest('hex');
const hmac = (key, text) => createHmac('sha256', key).update(text).digest();

export function isSigned({ method, url, headers, raw }, service, secret) {
  const parts = /Credential=\w+\/([^,]+), SignedHeaders=([^,]+), Signature=(\w+)/;
  const [, scope, names, signature] = parts.exec(headers.authorization) ?? [];
  if (!scope?.endsWith(`/${service}/aws4_request`)) return false;
  const [path, query = ''] = url.split('?');
  const declared = headers['x-amz-content-sha256'];
  if (service === 's3' && ![sha256(raw), 'UNSIGNED-PAYLOAD'].includes(declared)) return false;
  const canonical = [
    method,
    service === 's3' ? path : path.split('/').map(encodeURIComponent).join('/'),
    query.split('&').sort().join('&'),
    ...names.split(';').map((name) => `${name}:${headers[name]}`),
    '',
    names,
    service === 's3' ? declared : sha256(raw),
  ];
  const toSign = ['AWS4-HMAC-SHA256', headers['x-amz-date'], scope, sha256(canonical.join('\n'))];
  const key = scope.split('/').reduce(hmac, `AWS4${secret}`);
  return hmac(key, toSign.join('\n')).toString('hex') === signature;
}

/** It answers its first request with S3's "slow down". */
export async function startBucket() {
  const secret = 'the-secret-of-the-bucket';
  const objects = new Map();
  let isFirst = true;
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const raw = Buffer.concat(await request.toArray());
    const refuse = (status, code) =>
      response.writeHead(status).end(`<Error><Code>${code}</Code></Error>`);
    if (!isSigned({ method, url, headers, raw }, 's3', secret))
      return refuse(403, 'SignatureDoesNotMatch');
    if (!url.startsWith('/assets/')) return refuse(404, 'NoSuchBucket');
    if (method === 'PUT' && !headers['content-length']) return refuse(411, 'MissingContentLength');
    if (isFirst) return ((isFirst = false), refuse(503, 'SlowDown'));
    if (method === 'GET')
      return objects.has(url) ? response.end(objects.get(url)) : refuse(404, 'NoSuchKey');
    if (method === 'PUT') objects.set(url, raw);
    else objects.delete(url);
    response.writeHead(method === 'PUT' ? 200 : 204).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    objects,
    env: {
      GOOSEFACTORY_S3_URL: `http://127.0.0.1:${server.address().port}/assets`,
      GOOSEFACTORY_S3_ACCESS_KEY_ID: 'AKIDEXAMPLE',
      GOOSEFACTORY_S3_SECRET_ACCESS_KEY: secret,
    },
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
