import type { Analysis } from '../analysis.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { Warning } from '../description.ts';
import { catalogFile, moduleFiles } from './modules.ts';
import { runtimeFiles } from './runtime-files.ts';

export function projectFiles(
  catalog: Catalog,
  _analysis: Analysis,
  _warnings: Warning[],
  _overlay?: string,
): Map<string, string> {
  const files: [string, string][] = [
    ...runtimeFiles(),
    ...moduleFiles(catalog),
    ['catalog.json', catalogFile(catalog)],
  ];
  return new Map(files.sort(([a], [b]) => (a < b ? -1 : 1)));
}
