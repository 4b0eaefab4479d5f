// Signing is on when its variables are set. Without them the packages are unsigned.
import type { ForgeConfig } from '@electron-forge/shared-types';

type PackagerConfig = NonNullable<ForgeConfig['packagerConfig']>;

export function macSigning(env: NodeJS.ProcessEnv): PackagerConfig {
  const { APPLE_SIGNING_IDENTITY: identity, APPLE_NOTARY_PROFILE: keychainProfile } = env;
  if (!identity) return {};
  return { osxSign: { identity }, ...(keychainProfile && { osxNotarize: { keychainProfile } }) };
}

export interface WindowsSigning {
  windowsSign?: {
    certificateFile?: string;
    certificatePassword?: string;
    hookModulePath?: string;
  };
}

export function windowsSigning(env: NodeJS.ProcessEnv): WindowsSigning {
  const { WINDOWS_CERTIFICATE_FILE: certificateFile, WINDOWS_SIGN_HOOK_MODULE_PATH: hook } = env;
  if (hook) return { windowsSign: { hookModulePath: hook } };
  if (!certificateFile) return {};
  return {
    windowsSign: { certificateFile, certificatePassword: env.WINDOWS_CERTIFICATE_PASSWORD },
  };
}
