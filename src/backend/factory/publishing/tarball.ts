import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Config } from '../../config/config.ts';
import type { Db } from '../../store/schema.ts';
import type { Build } from '../assets/builds.ts';
import { readBlob } from '../assets/records.ts';

const ALWAYS_PACKED = ['package.json', 'README.md'];
/** npm's own date for every entry, so that the same build packs to the same bytes. */
const MTIME = Date.UTC(1985, 9, 26, 8, 15);

export function tarballPath({ paths }: Config, slug: string, version: string): string {
  return join(paths.data, 'published', `${slug}-${version}.tgz`);
}

/** What `npm pack` would make of the build. */
export async function packTarball(db: Db, { manifest }: Build): Promise<Buffer> {
  const { createTar } = await import('nanotar');
  const { files = [] } = JSON.parse(String(await readBlob(db, manifest['package.json'] ?? ''))) as {
    files?: string[];
  };
  const wanted = [...ALWAYS_PACKED, ...files];
  const entries = [];
  for (const [path, checksum] of Object.entries(manifest)) {
    if (!wanted.some((name) => path === name || path.startsWith(`${name}/`))) continue;
    const attrs = { mode: path === 'dist/server.mjs' ? '755' : '644', mtime: MTIME };
    entries.push({ name: `package/${path}`, data: await readBlob(db, checksum), attrs });
  }
  return gzipSync(createTar(entries));
}
