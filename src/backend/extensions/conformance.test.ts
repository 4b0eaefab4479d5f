import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify, stripVTControlCharacters } from 'node:util';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { fixture, scratch } from '../../../e2e/support/mcp/rig.ts';

const SUITE = 'node_modules/@modelcontextprotocol/conformance/dist/index.js';
const PATIENCE_MS = 300_000;
/** Extensions of the protocol that sign in with no person. No revision requires them. */
const NOT_OFFERED = /^auth\/(?:client-credentials|enterprise-managed|dpop|wif-jwt)/;

test.each([
  ['2025-11-25', 19],
  ['2026-07-28', 33],
])(
  'the official client suite of %s passes',
  async (revision, count) => {
    // The suite starts all of its clients at once, and a bundle starts in a fraction of the time.
    const dir = scratch();
    await build({
      input: { client: fixture('conformance-client.ts') },
      platform: 'node',
      transform: { target: 'node24' },
      output: { dir, entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' },
    });
    const command = `${process.execPath} ${join(dir, 'client.mjs')}`;
    const flags = ['--command', command, '--requirements', revision, '--timeout', `${PATIENCE_MS}`];
    const run = await promisify(execFile)(process.execPath, [SUITE, 'client', ...flags], {
      maxBuffer: Infinity,
    }).catch((failure) => failure);

    const summary = stripVTControlCharacters(run.stdout).matchAll(/^(\S) (\S+): \d+ passed.*/gmu);
    const results = [...summary].filter(([, , scenario]) => !NOT_OFFERED.test(scenario));
    expect(results.filter(([, mark]) => mark !== '✓').map(([line]) => line)).toEqual([]);
    expect([results.length, run.code]).toEqual([count, undefined]);
  },
  PATIENCE_MS,
);
