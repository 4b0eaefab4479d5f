// Usage: chat-process.ts HOME [TOOL INPUT]. Holds a chat open, for a test to kill or to look into.
import { registerHooks } from 'node:module';

let loadedSdk = false;
registerHooks({
  resolve(specifier, context, next) {
    loadedSdk ||= specifier.startsWith('@modelcontextprotocol/');
    return next(specifier, context);
  },
});

const { openHost } = await import('./host.ts');
const [home, tool, input] = process.argv.slice(2);
const chat = openHost(home).openChat();
await chat.inventory();
const result = tool && (await chat.text(tool, JSON.parse(input)));
console.log(JSON.stringify({ result, loadedSdk }));
process.stdin.resume().on('end', () => process.exit());
