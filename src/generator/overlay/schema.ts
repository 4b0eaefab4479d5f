import * as z from 'zod';
import { TOOL_NAME } from '../catalog/names.ts';
import { asServerUrl } from '../loose.ts';
import { refusal } from '../source/limits.ts';
import { decode } from '../source/load.ts';
import { parseData } from '../source/parse.ts';

const ToolName = z
  .string()
  .regex(TOOL_NAME, 'A name is up to 64 letters, digits, _ and -, and starts with a letter');
const Text = z.string().trim().min(1);
const Values = z.record(z.string(), z.unknown());

const Paging = z
  .strictObject({
    style: z.enum(['offset', 'page', 'cursor', 'keyset', 'link', 'url']),
    argument: Text.optional(),
    size: Text.optional(),
    first: z.int().optional(),
    items: Text.optional(),
    next: Text.optional(),
    more: Text.optional(),
    total: Text.optional(),
  })
  .refine(
    ({ style, argument }) => argument || /link|url/.test(style),
    'This style needs an argument',
  )
  .refine(({ style, next }) => next || !/cursor|keyset|url/.test(style), 'This style needs next');

const Rule = z.strictObject({
  name: ToolName.optional(),
  title: Text.optional(),
  description: Text.optional(),
  hide: z.boolean().optional(),
  pin: z.boolean().optional(),
  access: z.enum(['read', 'write', 'delete']).optional(),
  fixed: Values.optional(),
  paging: z.union([z.literal(false), Paging]).optional(),
  app: z
    .literal([
      false,
      'grid',
      'detail',
      'form',
      'dashboard',
      'timeline',
      'funnel',
      'calendar',
      'chart',
    ])
    .optional(),
});

const Step = z.strictObject({
  id: z.string().regex(/^[a-zA-Z][\w-]*$/, 'An id is letters, digits, _ and -'),
  call: Text,
  with: Values.default({}),
});

const Task = z.strictObject({
  title: Text.optional(),
  description: Text,
  arguments: z.record(z.string().regex(/^[a-zA-Z][\w-]{0,63}$/), z.unknown()).default({}),
  steps: z.array(Step).min(1),
  result: z.unknown().optional(),
});

const Overlay = z.strictObject({
  name: z
    .string()
    .regex(/^[a-z\d][a-z\d-]{0,62}$/, 'A name is lower-case letters, digits and -')
    .optional(),
  title: Text.optional(),
  description: Text.optional(),
  baseUrl: z
    .string()
    .refine(asServerUrl, 'It must be an http or https URL')
    .transform((url) => asServerUrl(url))
    .optional(),
  tools: z.record(z.string(), Rule.nullable()).nullish(),
  tasks: z.record(ToolName, Task).nullish(),
});

export type Rule = z.infer<typeof Rule>;
export type TaskRule = z.infer<typeof Task>;
export type Overlay = z.infer<typeof Overlay>;

export async function parseOverlay(content: string | Uint8Array): Promise<Overlay> {
  const name = 'The overlay';
  const data = (await parseData(name, decode(name, content))) ?? {};
  const parsed = Overlay.safeParse(data);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => `${path.join('.') || 'the top'}: ${message}`);
  throw refusal(`The overlay is wrong at ${faults.join('; at ')}.`);
}
