// JSON-RPC over lines, with no validation, so that the measuring side costs next to nothing.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

export function startRpc([command, ...args], options, onNotification = () => {}) {
  const child = spawn(command, args, { ...options, stdio: ['pipe', 'pipe', 'ignore'] });
  const exited = once(child, 'exit');
  const waiting = new Map();
  let lastId = 0;
  const send = (message) =>
    child.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  createInterface(child.stdout).on('line', (line) => {
    const { id, method, params, result, error } = JSON.parse(line);
    if (method) onNotification(method, params);
    else if (error) waiting.get(id).reject(new Error(JSON.stringify(error)));
    else waiting.get(id).resolve(result);
  });
  child.on('close', () => waiting.forEach(({ reject }) => reject(new Error(`${command} ended.`))));
  return {
    pid: child.pid,
    notify: (method, params) => send({ method, params }),
    request(method, params) {
      const reply = Promise.withResolvers();
      waiting.set(++lastId, reply);
      send({ id: lastId, method, params });
      return reply.promise;
    },
    async stop() {
      child.stdin.end();
      const timer = setTimeout(() => child.kill('SIGKILL'), 5000);
      await exited;
      clearTimeout(timer);
    },
  };
}
