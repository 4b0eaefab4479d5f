import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

export function connect({ url, key }, options) {
  const socket = new WebSocket(`${url}/v1/ws?token=${key}`, options);
  onTestFinished(() => socket.terminate());
  return socket;
}

export async function listen(api, subscription) {
  const socket = connect(api);
  const heard = [];
  socket.on('message', (data) => heard.push(JSON.parse(String(data))));
  await once(socket, 'open');
  socket.send(JSON.stringify({ type: 'subscribe', ...subscription }));
  await expect.poll(() => heard).not.toEqual([]);
  return { socket, heard, of: (wanted) => heard.filter(({ type }) => type === wanted) };
}
