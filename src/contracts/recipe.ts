import * as z from 'zod';
import { ChatSettings } from './chat.ts';

export const MAX_RECIPE_LENGTH = 1024 * 1024;

export const InputType = z.enum(['string', 'number', 'boolean', 'date', 'file', 'select']);

export const RecipeParameter = z
  .object({
    key: z.string(),
    description: z.string(),
    inputType: InputType,
    default: z.string().optional(),
    options: z.array(z.string()).optional(),
  })
  .meta({ id: 'RecipeParameter' });
export type RecipeParameter = z.infer<typeof RecipeParameter>;

export const RecipeValues = z.record(z.string().max(200), z.string());
export type RecipeValues = z.infer<typeof RecipeValues>;

export const RecipeSummary = z
  .object({
    name: z.string(),
    place: z.enum(['library', 'folder', 'ready', 'github']),
    path: z.string().meta({ description: 'What names this very recipe in other requests.' }),
    title: z.string(),
    description: z.string(),
    commands: z.array(z.string()).meta({ description: 'The slash commands that start it.' }),
    problem: z.string().optional().meta({ description: 'Why it cannot be used.' }),
  })
  .meta({ id: 'RecipeSummary' });
export type RecipeSummary = z.infer<typeof RecipeSummary>;

export const RecipeList = z
  .object({
    recipes: z.array(RecipeSummary),
    problems: z.array(z.string()).meta({ description: 'Places that could not be read.' }),
  })
  .meta({ id: 'RecipeList' });
export type RecipeList = z.infer<typeof RecipeList>;

export const RecipeSource = z
  .union([
    z.object({ name: z.string().min(1).max(4096).meta({ description: 'A name, or a path.' }) }),
    z.object({ link: z.string() }),
  ])
  .meta({ id: 'RecipeSource' });
export type RecipeSource = z.infer<typeof RecipeSource>;

export const RecipeRequest = z.object({
  recipe: RecipeSource,
  params: RecipeValues.optional(),
  cwd: ChatSettings.shape.cwd,
});
export type RecipeRequest = z.infer<typeof RecipeRequest>;

export const Fingerprint = z
  .string()
  .max(100)
  .meta({ description: 'From the preview that the person saw. A new or changed recipe needs it.' });

export const RecipeStart = RecipeRequest.extend({ fingerprint: Fingerprint.optional() });
export type RecipeStart = z.infer<typeof RecipeStart>;

export const RecipeFact = z
  .object({
    kind: z.enum(['command', 'address', 'setting', 'text']),
    label: z.string(),
    text: z.string(),
  })
  .meta({ id: 'RecipeFact' });
export type RecipeFact = z.infer<typeof RecipeFact>;

export const RecipePreview = z
  .object({
    title: z.string(),
    description: z.string(),
    origin: z.string().meta({ description: 'Where it comes from.' }),
    parameters: z.array(RecipeParameter),
    values: RecipeValues.meta({ description: "Those given, the link's and the defaults." }),
    missing: z.array(z.string()),
    /** The recipe first, then each sub-recipe and template. */
    sections: z.array(z.object({ title: z.string(), facts: z.array(RecipeFact) })),
    warnings: z.array(z.string()),
    refusal: z.string().optional().meta({ description: 'Why it cannot run with these values.' }),
    fingerprint: z.string(),
    isKnown: z.boolean().meta({ description: 'The person has run just this before.' }),
  })
  .meta({ id: 'RecipePreview' });
export type RecipePreview = z.infer<typeof RecipePreview>;

const Text = z.string().max(MAX_RECIPE_LENGTH);

export const RecipeText = z
  .object({ name: z.string().meta({ description: 'A name for its file.' }), text: Text })
  .meta({ id: 'RecipeText' });
export type RecipeText = z.infer<typeof RecipeText>;

export const RecipeDraft = z.object({
  text: Text,
  replaces: z.string().optional().meta({ description: 'The path of the recipe that is edited.' }),
});
export type RecipeDraft = z.infer<typeof RecipeDraft>;

export const RecipeSave = z.union([
  RecipeDraft.extend({
    name: z.string().max(100).optional(),
    previousText: Text.optional().meta({ description: 'Guards against an outside edit.' }),
  }),
  z.object({ link: z.string() }),
]);
export type RecipeSave = z.infer<typeof RecipeSave>;

export const RecipeCheck = z
  .object({ problem: z.string().nullable(), parameters: z.array(RecipeParameter) })
  .meta({ id: 'RecipeCheck' });
export type RecipeCheck = z.infer<typeof RecipeCheck>;
