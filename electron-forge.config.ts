import { cpSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { MakerDeb } from '@electron-forge/maker-deb';
import { MakerPKG } from '@electron-forge/maker-pkg';
import { MakerSquirrel } from '@electron-forge/maker-squirrel';
import { MakerZIP } from '@electron-forge/maker-zip';
import { FusesPlugin } from '@electron-forge/plugin-fuses';
import type { ForgeConfig } from '@electron-forge/shared-types';
import { FuseV1Options, FuseVersion } from '@electron/fuses';
import manifest from './package.json' with { type: 'json' };
import { macSigning, windowsSigning } from './scripts/signing.ts';
import { GOOSE_SCHEME, OWN_SCHEME } from './src/contracts/link.ts';

const IN_ARCHIVE = ['/package.json', '/assets', '/dist/main', '/dist/preload', '/dist/renderer'];
/** The backend runs on plain Node, which cannot read the archive. */
const BESIDE_ARCHIVE = [
  'LICENSE',
  'NOTICE.md',
  'bin/goosefactory',
  'built-in-extensions.json',
  'dist/cli',
  'dist/runtime',
  'dist/pages',
  'dist/renderer',
  'examples/bookshop',
  ...Object.keys(manifest.dependencies).map((name) => `node_modules/${name}`),
];
const BACKEND_FOLDER = join('.cache', 'backend');
const installerIdentity = process.env.APPLE_INSTALLER_IDENTITY;
const updateUrl = process.env.GOOSEFACTORY_UPDATE_URL?.replace(/\/+$/, '');

function isInArchive(path: string): boolean {
  return IN_ARCHIVE.some(
    (kept) => `${path}/`.startsWith(`${kept}/`) || kept.startsWith(`${path}/`),
  );
}

/** `npm run make` runs Forge on the bundled Node, so that is the one that is copied. */
function gatherBackend(platform: string, arch: string): void {
  if (platform !== process.platform || arch !== process.arch) {
    throw new Error(`A package holds this machine's Node. Make this one on ${platform} ${arch}.`);
  }
  rmSync(BACKEND_FOLDER, { recursive: true, force: true });
  cpSync(process.execPath, join(BACKEND_FOLDER, basename(process.execPath)));
  for (const path of BESIDE_ARCHIVE) {
    cpSync(path, join(BACKEND_FOLDER, path), { recursive: true, verbatimSymlinks: true });
  }
  const { name, version } = manifest;
  const summary = JSON.stringify({ name, version, updateUrl }, undefined, 2);
  writeFileSync(join(BACKEND_FOLDER, 'package.json'), summary);
  const licence = join(dirname(process.execPath), '..', 'LICENSE');
  if (existsSync(licence)) cpSync(licence, join(BACKEND_FOLDER, 'LICENSE.node'));
}

const config: ForgeConfig = {
  packagerConfig: {
    asar: true,
    executableName: process.platform === 'linux' ? 'goosefactory-desktop' : 'GooseFactory',
    icon: 'assets/icon',
    appBundleId: 'app.goosefactory.desktop',
    ...macSigning(process.env),
    ...windowsSigning(process.env),
    appCategoryType: 'public.app-category.developer-tools',
    // macOS lets an app claim only a scheme that it lists. Alternate ranks us after Goose for its own.
    extendInfo: {
      CFBundleURLTypes: [
        { CFBundleURLName: 'GooseFactory', CFBundleURLSchemes: [OWN_SCHEME] },
        {
          CFBundleURLName: 'Goose',
          CFBundleURLSchemes: [GOOSE_SCHEME],
          LSHandlerRank: 'Alternate',
        },
      ],
    },
    ignore: (path) => !isInArchive(path),
    // Every dependency is in the bundles already.
    prune: false,
    extraResource: [BACKEND_FOLDER],
    electronZipDir: process.env.GOOSEFACTORY_ELECTRON_ZIP_DIR,
  },
  hooks: { prePackage: async (_config, platform, arch) => gatherBackend(platform, arch) },
  makers: [
    new MakerZIP({ macUpdateManifestBaseUrl: updateUrl && `${updateUrl}/darwin/${process.arch}` }),
    ...(installerIdentity ? [new MakerPKG({ identity: installerIdentity })] : []),
    new MakerSquirrel({
      authors: 'GooseFactory',
      setupIcon: 'assets/icon.ico',
      ...windowsSigning(process.env),
    }),
    new MakerDeb({
      options: {
        // This becomes /usr/bin/goosefactory. The menu's entry starts the app itself.
        bin: 'resources/backend/bin/goosefactory',
        desktopTemplate: 'assets/desktop-entry.ejs',
        icon: 'assets/icon.png',
        categories: ['Development'],
        mimeType: [`x-scheme-handler/${OWN_SCHEME}`],
        maintainer: 'GooseFactory',
      },
    }),
  ],
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.RunAsNode]: false,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.EnableCookieEncryption]: true,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
      [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
    }),
  ],
};

export default config;
