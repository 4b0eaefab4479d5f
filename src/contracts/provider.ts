import * as z from 'zod';

export const ProviderField = z
  .object({
    /** The variable that sets it, such as `OPENAI_API_KEY`. */
    name: z.string(),
    label: z.string(),
    secret: z.boolean(),
    required: z.boolean(),
    /** Few people change it. */
    advanced: z.boolean(),
    /** What holds while it is not set. */
    default: z.string().nullable(),
    /** Always null for a secret. */
    value: z.string().nullable(),
    /** Where it is set. The environment wins over anything saved. */
    source: z.enum(['environment', 'config', 'keychain', 'file', 'database']).nullable(),
  })
  .meta({ id: 'ProviderField' });
export type ProviderField = z.infer<typeof ProviderField>;

export const Provider = z
  .object({
    id: z.string(),
    name: z.string(),
    description: z.string(),
    /** Where to get a key. */
    keyUrl: z.string().nullable(),
    fields: z.array(ProviderField),
    /** Something is set, and nothing that it needs is missing. It has not been tested. */
    configured: z.boolean(),
    /** Why its settings cannot be read, when they cannot. */
    error: z.string().nullable(),
  })
  .meta({ id: 'Provider' });
export type Provider = z.infer<typeof Provider>;

export const ProviderValues = z
  .object({
    values: z.record(z.string().max(200), z.string().max(20_000).nullable()).meta({
      description: 'By field name. Null or empty text removes one; those left out stay.',
    }),
  })
  .meta({ id: 'ProviderValues' });
export type ProviderValues = z.infer<typeof ProviderValues>;

export const ModelInfo = z
  .object({ id: z.string(), name: z.string(), contextLimit: z.number().nullable() })
  .meta({ id: 'ModelInfo' });
export type ModelInfo = z.infer<typeof ModelInfo>;

export const ProviderTest = z
  .object({
    ok: z.boolean(),
    /** The cause and the fix, when it is not ok. */
    error: z.string().nullable(),
    /** A host that lists nothing may still take a model by its name. */
    models: z.array(ModelInfo),
    suggestedModel: z.string().nullable(),
  })
  .meta({ id: 'ProviderTest' });
export type ProviderTest = z.infer<typeof ProviderTest>;

export const OllamaStatus = z
  .object({ running: z.boolean(), host: z.string(), models: z.array(ModelInfo) })
  .meta({ id: 'OllamaStatus' });
export type OllamaStatus = z.infer<typeof OllamaStatus>;
