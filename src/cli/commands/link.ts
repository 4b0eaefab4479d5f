import { stringify } from 'yaml';
import { AppError } from '../../backend/base/errors.ts';
import { Config } from '../../backend/config/config.ts';
import { configEntryOf } from '../../backend/extensions/links/extension-link.ts';
import { parseLink } from '../../backend/extensions/links/parse.ts';
import { checkPolicy } from '../../backend/extensions/links/policy.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';

interface LinkOptions extends OutputOptions {
  dryRun?: boolean;
}

async function preview(url: string, options: OutputOptions): Promise<void> {
  const link = parseLink(url);
  if (link.kind === 'extension') await checkPolicy(link, new Config(process.env));
  const result =
    link.kind === 'extension' ? { kind: link.kind, extension: configEntryOf(link) } : link;
  printResult(options, result, stringify(result, { lineWidth: 0 }).trimEnd());
}

export async function link(url: string, options: LinkOptions): Promise<void> {
  try {
    // A dry run loads neither the store nor the backend.
    await (options.dryRun
      ? preview(url, options)
      : (await import('../link-opening.ts')).open(url, options));
  } catch (error) {
    if (!options.json || !(error instanceof AppError)) throw error;
    printResult(options, { error: error.message }, '');
    process.exitCode = 1;
  }
}
