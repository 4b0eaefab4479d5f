// Pages of our own, as the build leaves them.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { AppError, hasCode } from '../../base/errors.ts';
import { productRoot } from '../../base/product.ts';
import type { BuiltInResource } from './built-in.ts';

export async function readPage(name: string): Promise<string> {
  try {
    return await readFile(join(productRoot(), 'dist', 'pages', `${name}.html`), 'utf8');
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
    throw new AppError('INTERNAL_ERROR', `The page ${name} is not built. Run: npm run build`);
  }
}

export function appResource(uri: string, name: string, page: string): BuiltInResource {
  const mimeType = 'text/html;profile=mcp-app';
  return { uri, name, mimeType, isTemplate: false, read: () => readPage(page) };
}
