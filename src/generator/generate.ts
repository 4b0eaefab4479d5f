import { type Analysis, analyse } from './analysis.ts';
import { buildCatalog, type Catalog, type ToolsChoice } from './catalog/catalog.ts';
import { type Warning, Warnings } from './description.ts';
import { projectFiles } from './project/files.ts';
import { refusal } from './source/limits.ts';
import { decode, loadSource, type Reach, type Source } from './source/load.ts';
import { readDescription } from './source/read.ts';

export interface GenerateOptions extends Reach {
  /** The overlay's YAML or JSON. */
  overlay?: string | Uint8Array;
  tools?: ToolsChoice;
  /** Replaces the description's server, and the overlay's. */
  baseUrl?: string;
}

export interface Generated {
  /** Each file's content by its path with forward slashes, sorted. */
  files: Map<string, string>;
  catalog: Catalog;
  analysis: Analysis;
  warnings: Warning[];
}

/** Turns an API description into a project, in memory. Bad input throws an `AppError`. */
export async function generate(source: Source, options: GenerateOptions = {}): Promise<Generated> {
  const { tools = 'auto', allowLocalRefs = true, fetch, baseUrl } = options;
  const reach = { fetch, allowLocalRefs };
  const overlayText =
    options.overlay === undefined ? undefined : decode('The overlay', options.overlay);
  const load = () => import('./overlay/schema.ts');
  const overlay = {
    ...(overlayText !== undefined && (await (await load()).parseOverlay(overlayText))),
    ...(baseUrl !== undefined && (await (await load()).parseOverlay(JSON.stringify({ baseUrl })))),
  };
  const warnings = new Warnings();
  const text = await loadSource(source, reach);
  const description = await readDescription(text, reach, warnings);
  if (description.drafts.length === 0) {
    const causes = warnings.list
      .slice(0, 5)
      .map(({ operation, message }) => `\n${operation ? `${operation}: ` : ''}${message}`);
    if (causes.length > 0)
      throw refusal(`${text.name} has no operation that can be called.${causes.join('')}`);
    warnings.add('The description has no operations, so the server has no tools.');
  }
  const catalog = buildCatalog(description, overlay, tools, warnings);
  const analysis = analyse(catalog, description);
  const files = projectFiles(catalog, analysis, warnings.list, overlayText);
  return { files, catalog, analysis, warnings: warnings.list };
}
