import * as z from 'zod';

/** What a chat keeps of the recipe that it began with. */
export const RecipeSetup = z.object({
  title: z.string(),
  description: z.string(),
  activities: z.array(z.string()),
  retry: z
    .object({
      maxRetries: z.number(),
      checks: z.array(z.string()),
      onFailure: z.string().optional(),
      timeoutSeconds: z.number().optional(),
      onFailureTimeoutSeconds: z.number().optional(),
    })
    .optional(),
  subRecipes: z.array(
    z.object({
      name: z.string(),
      path: z.string(),
      description: z.string().optional(),
      /** The model cannot change these. */
      values: z.record(z.string(), z.string()),
      /** Two runs of it must not overlap. */
      sequential: z.boolean(),
    }),
  ),
  /** The sub-recipes and their templates as the person saw them, by path. */
  files: z.record(z.string(), z.string()),
});
export type RecipeSetup = z.infer<typeof RecipeSetup>;
