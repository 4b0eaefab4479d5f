import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { AppError } from '../../backend/base/errors.ts';
import { productRoot } from '../../backend/base/product.ts';

let files: [string, string][] | undefined;

/** The runtime as source and as a bundle, laid out by our own build as a project has them. */
export function runtimeFiles(): [string, string][] {
  const folder = join(productRoot(), 'dist', 'runtime');
  if (!existsSync(folder)) {
    throw new AppError(
      'INTERNAL_ERROR',
      'The runtime of generated servers is not built. Run: npm run build',
    );
  }
  files ??= readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [relative(folder, path).replaceAll(sep, '/'), readFileSync(path, 'utf8')]);
  return files;
}
