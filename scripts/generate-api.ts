// Writes openapi.json and the client from the contracts, and the listing of the factory's tools.
// With --check, only says if they are stale.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { createClient } from '@hey-api/openapi-ts';
import { factoryBuiltIn } from '../src/backend/factory/mcp/built-in.ts';
import { openApiDocument } from './openapi-document.ts';

const root = join(import.meta.dirname, '..');
const CLIENT = 'src/client/generated';
const LISTING = 'src/backend/factory/mcp/listing.json';

function noQueue(): never {
  throw new Error('Listing the tools needs no store.');
}

async function generateInto(folder: string): Promise<void> {
  mkdirSync(join(folder, dirname(LISTING)), { recursive: true });
  writeFileSync(join(folder, LISTING), `${JSON.stringify(factoryBuiltIn(noQueue), null, 2)}\n`);
  const input = join(folder, 'openapi.json');
  writeFileSync(input, `${JSON.stringify(openApiDocument(), null, 2)}\n`);
  await createClient({
    input,
    output: { path: join(folder, CLIENT), module: { extension: '.ts' }, tsConfigPath: null },
    logs: { level: 'silent', file: false },
    plugins: [
      { name: '@hey-api/client-fetch', throwOnError: true, baseUrl: false },
      '@hey-api/typescript',
      '@hey-api/sdk',
    ],
  });
}

function generatedFiles(folder: string): Map<string, string> {
  const client = readdirSync(join(folder, CLIENT), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  const files = [join(folder, 'openapi.json'), join(folder, LISTING), ...client];
  return new Map(files.map((file) => [relative(folder, file), readFileSync(file, 'utf8')]));
}

const fresh = mkdtempSync(join(tmpdir(), 'goosefactory-api-'));
try {
  await generateInto(fresh);
  if (process.argv.includes('--check')) {
    const [wanted, found] = [generatedFiles(fresh), generatedFiles(root)];
    const names = new Set([...wanted.keys(), ...found.keys()]);
    const stale = [...names].filter((name) => wanted.get(name) !== found.get(name));
    if (stale.length > 0) {
      console.error(`Out of date: ${stale.join(', ')}. Run \`npm run generate\`.`);
      process.exitCode = 1;
    }
  } else {
    rmSync(join(root, CLIENT), { recursive: true, force: true });
    cpSync(fresh, root, { recursive: true });
  }
} finally {
  rmSync(fresh, { recursive: true });
}
