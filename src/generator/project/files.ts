import type { Analysis } from '../analysis.ts';
import type { Catalog } from '../catalog/catalog.ts';
import type { Warning } from '../description.ts';
import { deploymentFiles } from './deployment.ts';
import { analysisPage, readme, toolsPage } from './docs.ts';
import { envExample } from './environment.ts';
import { catalogFile, moduleFiles } from './modules.ts';
import { runtimeFiles } from './runtime-files.ts';
import { setupFiles } from './setup.ts';
import { testFiles } from './tests.ts';

export function projectFiles(
  catalog: Catalog,
  analysis: Analysis,
  warnings: Warning[],
  overlay?: string,
): Map<string, string> {
  const files: [string, string][] = [
    ...runtimeFiles(),
    ...moduleFiles(catalog),
    ...setupFiles(catalog, overlay),
    ...testFiles(catalog),
    ...deploymentFiles(catalog),
    ['catalog.json', catalogFile(catalog)],
    ['.env.example', envExample(catalog, analysis)],
    ['README.md', readme(catalog, analysis)],
    ['TOOLS.md', toolsPage(catalog)],
    ['ANALYSIS.md', analysisPage(catalog, analysis, warnings)],
  ];
  return new Map(files.sort(([a], [b]) => (a < b ? -1 : 1)));
}
