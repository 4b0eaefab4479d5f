// The parts of the registry's `server.json` that an install needs.
import * as z from 'zod';

const text = z.string().nullish();
const list = <Item extends z.ZodType>(item: Item) =>
  z
    .array(item)
    .nullish()
    .transform((items) => items ?? []);

const Input = z.object({
  description: text,
  isRequired: z.boolean().nullish(),
  isSecret: z.boolean().nullish(),
  value: text,
  default: text,
});
export type Input = z.infer<typeof Input>;

const Variables = z.record(z.string(), Input).nullish();
const Named = Input.extend({ name: z.string(), variables: Variables });
export type Named = z.infer<typeof Named>;

const Argument = Input.extend({ type: text, name: text, valueHint: text, variables: Variables });
export type Argument = z.infer<typeof Argument>;

const Package = z.object({
  registryType: z.string(),
  identifier: z.string(),
  version: text,
  transport: z.object({ type: z.string() }),
  runtimeArguments: list(Argument),
  packageArguments: list(Argument),
  environmentVariables: list(Named),
});
export type Package = z.infer<typeof Package>;

const Remote = z.object({ url: z.string(), headers: list(Named), variables: Variables });
export type Remote = z.infer<typeof Remote>;

export const Listing = z.object({
  server: z.object({
    name: z.string(),
    title: text,
    description: text,
    version: z.string(),
    websiteUrl: text,
    repository: z.object({ url: text }).nullish(),
    packages: list(Package),
    remotes: list(Remote),
  }),
  _meta: z
    .object({ 'io.modelcontextprotocol.registry/official': z.object({ status: text }).nullish() })
    .nullish(),
});
export type Listing = z.infer<typeof Listing>;

export const ListReply = z.object({
  servers: z.array(z.unknown()).nullable(),
  metadata: z.object({ nextCursor: text }).nullish(),
});
