import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { plural } from '../../backend/base/plural.ts';
import { AppError, messageOf } from '../../backend/base/errors.ts';
import type { ToolsChoice } from '../../generator/catalog/catalog.ts';
import type { Warning } from '../../generator/description.ts';
import { generate, type Generated } from '../../generator/generate.ts';
import { writeProject } from '../../generator/project/write.ts';
import { type OutputOptions, printNote, printResult } from '../output.ts';

interface BuildOptions extends OutputOptions {
  out: string;
  tools: ToolsChoice;
  overlay?: string;
  baseUrl?: string;
}

const WARNINGS_SHOWN = 20;

function readOverlay({ out, overlay }: BuildOptions): Buffer | undefined {
  const path = overlay ?? join(out, 'overlay.yaml');
  if (!overlay && !existsSync(path)) return undefined;
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new AppError('BAD_REQUEST', `The overlay cannot be read: ${messageOf(cause)}`, { cause });
  }
}

/** Every skipped operation is named, however many other warnings there are. */
function printWarnings(warnings: Warning[]): void {
  const others = warnings.filter(({ skipped }) => !skipped);
  const shown = [...warnings.filter(({ skipped }) => skipped), ...others.slice(0, WARNINGS_SHOWN)];
  for (const { operation, message, skipped } of shown) {
    printNote(
      `warning: ${skipped ? 'skipped ' : ''}${operation ? `${operation}: ` : ''}${message}`,
    );
  }
  if (others.length > WARNINGS_SHOWN)
    printNote(`ANALYSIS.md has ${others.length - WARNINGS_SHOWN} more warnings.`);
}

function summary({ catalog, analysis }: Generated, out: string): string {
  const { total } = analysis.operations;
  const how = catalog.tools === 'all' ? 'each a tool' : 'behind search, describe and call';
  const variables = analysis.isAuthUndeclared ? [] : analysis.auth.map((each) => each.variables[0]);
  return [
    `Built ${catalog.title} in ${out}: ${plural(total, 'operation')}, ${how} (about ${catalog.tokens} tokens).`,
    ...(variables.length > 0
      ? [`Credentials: ${[...new Set(variables)].join(', ')} (see .env.example)`]
      : []),
    `Run it: node ${join(out, 'dist', 'server.mjs')}`,
  ].join('\n');
}

export async function build(spec: string, options: BuildOptions): Promise<void> {
  const { out, tools, baseUrl } = options;
  const source = /^https?:\/\//i.test(spec) ? { url: spec } : { path: spec };
  const generated = await generate(source, { tools, baseUrl, overlay: readOverlay(options) });
  const setAside = writeProject(out, generated.files);
  const { catalog, analysis, warnings } = generated;
  printWarnings(warnings);
  for (const name of setAside)
    printNote(`warning: your version of a generated file is now ${join(out, name)}`);
  const { name, tokens } = catalog;
  const result = {
    name,
    out: resolve(out),
    tools: catalog.tools,
    tokens,
    analysis,
    warnings,
    setAside,
  };
  printResult(options, result, summary(generated, out));
}
