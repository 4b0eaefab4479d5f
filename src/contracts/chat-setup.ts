import * as z from 'zod';
import { Verification } from './acceptance.ts';
import { JsonObject } from './common.ts';
import { RecipeSetup } from './recipe-setup.ts';

/** What a recipe, a command line or a parent gives one chat, beyond the person's settings. */
export const ChatSetup = z
  .object({
    /** Added to the system text. */
    instructions: z.string(),
    /** Entries as in `config.yaml`, each with a `name`. They replace any of the same key. */
    extensions: z.array(JsonObject),
    /** Leaves out the configured extensions. */
    ownExtensionsOnly: z.boolean(),
    /** Keys. It has no other extensions. */
    onlyExtensions: z.array(z.string()),
    /** Keys of configured ones that are on here, whatever the config says. */
    alsoExtensions: z.array(z.string()),
    withoutExtensions: z.array(z.string()),
    /** Subfolders that its tools have touched, whose hints have joined the system text. */
    hintFolders: z.array(z.string()),
    /** Someone other than its owner speaks in it, so in the mode `approve` no rule spares a question. */
    hasGuest: z.boolean(),
    maxToolRepetitions: z.number().int().min(1),
    maxTurns: z.number().int().min(1),
    temperature: z.number(),
    /** The turn ends with JSON that fits this. */
    responseSchema: JsonObject,
    verify: Verification,
    recipe: RecipeSetup,
  })
  .partial();
export type ChatSetup = z.infer<typeof ChatSetup>;
