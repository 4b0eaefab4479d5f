// What the MCP conformance suite runs. It plays the person; the product does all of the protocol.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NEVER, openHost, OWNER, textOf } from './host.ts';

const MAX_SIGN_INS = 3;
const SAMPLES = { number: 2, integer: 2, string: 'text', boolean: true };

const given = JSON.parse(process.env.MCP_CONFORMANCE_CONTEXT ?? '{}');
const home = mkdtempSync(join(tmpdir(), 'conformance-'));
const { extensions, openChat, detail } = openHost(home, {
  // A name that the suite compares. Nobody fetches it.
  GOOSEFACTORY_OAUTH_CLIENT_METADATA_URL: 'https://conformance-test.local/client-metadata.json',
});
const visit = { signal: NEVER };
const person = { elicit: async ({ requestedSchema }) => accept(requestedSchema) };
let signIns = 0;

function requiredInput({ properties = {}, required = [] }) {
  const open = required.filter((name) => properties[name]?.default === undefined);
  return Object.fromEntries(open.map((name) => [name, SAMPLES[properties[name]?.type]]));
}

function callsFor(tools) {
  // This scenario wants the first tool's schema, as we hold it, sent to the second.
  if (process.env.MCP_CONFORMANCE_SCENARIO === 'json-schema-2020-12-preservation') {
    return [{ name: tools[1].name, arguments: { schema: tools[0].inputSchema } }];
  }
  return tools.map(({ name, inputSchema }) => ({ name, arguments: requiredInput(inputSchema) }));
}

function accept(schema) {
  return { action: 'accept', content: requiredInput(schema) };
}

/** Runs `work`, and again after each sign-in that the server asks for. */
async function signedIn(work) {
  for (;;) {
    const result = await work();
    const [{ status }] = extensions.list(OWNER).filter(({ key }) => key === 'server');
    if (status !== 'needs_sign_in') return result;
    if (++signIns > MAX_SIGN_INS) throw new Error('The server refuses every sign-in.');
    const page = await fetch(await extensions.signIn(OWNER, 'server', NEVER));
    if (!page.ok) throw new Error(await page.text());
  }
}

try {
  extensions.toggle(OWNER, 'developer', false);
  await extensions.add(OWNER, {
    type: 'streamable_http',
    name: 'server',
    uri: process.argv.at(-1),
    clientId: given.client_id,
    clientSecret: given.client_secret,
  });
  const chat = openChat();
  const { tools, failures } = await signedIn(chat.inventory);
  if (failures.length > 0) throw new Error(failures[0].message);
  const calls =
    given.toolCalls ?? callsFor(tools.filter(({ extension }) => extension === 'server'));
  for (const { name, arguments: input } of calls) {
    console.log(textOf(await signedIn(() => chat.call(`server__${name}`, input, person))));
  }
  const { resources, prompts } = await detail('server');
  for (const { uri } of resources) await extensions.readResource(OWNER, 'server', uri, visit);
  for (const { name } of prompts) await extensions.getPrompt(OWNER, 'server', { name }, visit);
} finally {
  await extensions.close();
  rmSync(home, { recursive: true, force: true });
}
