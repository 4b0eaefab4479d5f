import { stringify } from 'yaml';
import { readDefaults } from '../../backend/agent/settings.ts';
import { VERSION } from '../../backend/base/product.ts';
import { Config } from '../../backend/config/config.ts';
import { namesSecret } from '../../backend/extensions/process/environment.ts';
import { openSecrets } from '../../backend/identity/secrets.ts';
import { databasePath } from '../../backend/store/sqlite.ts';
import { printResult } from '../output.ts';
import type { OutputOptions } from '../output.ts';
import { check, checkModel } from './doctor.ts';

/** People paste this into bug reports. */
function settingsOf(config: Config): unknown {
  const { provider, model, mode } = readDefaults(config);
  const all = { ...config.read(), GOOSE_PROVIDER: provider, GOOSE_MODEL: model, GOOSE_MODE: mode };
  const isHidden = (key: string): boolean => namesSecret(key) || /^(headers|envs?)$/.test(key);
  return JSON.parse(JSON.stringify(all, (key, value) => (isHidden(key) ? '[hidden]' : value)));
}

export async function info(
  options: OutputOptions & { verbose?: boolean; check?: boolean },
): Promise<void> {
  const config = new Config(process.env);
  const { paths } = config;
  const [configFile, database] = [config.filePath, databasePath(paths.data)];
  const settings = options.verbose ? settingsOf(config) : undefined;
  const model = options.check
    ? await check('Model', () => checkModel(config, openSecrets(config)))
    : undefined;
  const lines = [
    `Version:      ${VERSION}`,
    `Config dir:   ${paths.config}`,
    `Config yaml:  ${configFile}`,
    `Database:     ${database}`,
    `Cache dir:    ${paths.cache}`,
    ...(model ? [`Model:        ${model.status}: ${model.detail}`] : []),
    ...(settings ? [`\n${stringify(settings).trimEnd()}`] : []),
  ];
  const value = { version: VERSION, paths: { ...paths, configFile, database }, settings, model };
  printResult(options, value, lines.join('\n'));
  if (model && model.status !== 'ok') process.exitCode = 1;
}
