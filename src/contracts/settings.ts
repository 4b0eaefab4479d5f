import * as z from 'zod';
import { Mode } from './permission.ts';

/** What a new chat starts with. */
export const Settings = z
  .object({
    provider: z.string().nullable(),
    model: z.string().nullable(),
    mode: Mode,
    maxTurns: z.number(),
    /** The folder of the latest chat, or the home folder. */
    cwd: z.string(),
    home: z.string(),
    configFile: z.string(),
    /** Why the config file cannot be read, when it cannot. */
    configError: z.string().nullable(),
    /** Settings that an environment variable fixes, so that saving them has no effect. */
    fixedByEnvironment: z.array(z.enum(['provider', 'model', 'mode', 'maxTurns'])),
    version: z.string(),
  })
  .meta({ id: 'Settings' });
export type Settings = z.infer<typeof Settings>;

export const SettingsChange = z
  .object({
    provider: z.string().min(1).max(200),
    model: z.string().min(1).max(500),
    mode: Mode,
    maxTurns: z.number().int().min(1).max(1_000_000),
  })
  .partial();
export type SettingsChange = z.infer<typeof SettingsChange>;

export const FolderListing = z
  .object({
    path: z.string(),
    parent: z.string().nullable(),
    folders: z.array(z.object({ name: z.string(), path: z.string() })),
  })
  .meta({ id: 'FolderListing' });
export type FolderListing = z.infer<typeof FolderListing>;
