// Moving in from another program.
import * as z from 'zod';

export const MoveSource = z
  .enum(['goose', 'claude', 'cursor', 'vscode'])
  .meta({ id: 'MoveSource' });
export type MoveSource = z.infer<typeof MoveSource>;

export const SOURCE_NAMES: Record<MoveSource, string> = {
  goose: 'Goose',
  claude: 'Claude',
  cursor: 'Cursor',
  vscode: 'VS Code',
};

export const KIND_NAMES = {
  setting: 'Settings',
  provider: 'Custom providers',
  secret: 'Secrets',
  extension: 'Extensions',
  permission: 'Permissions',
  context: 'Hints and skills',
  memory: 'Memories',
  recipe: 'Recipes',
  schedule: 'Schedules',
  chat: 'Chats',
  other: 'Other files',
};
export type MoveKind = keyof typeof KIND_NAMES;

export const MovedItem = z
  .object({
    kind: z.enum(Object.keys(KIND_NAMES) as MoveKind[]),
    name: z.string(),
    outcome: z.enum(['brought', 'present', 'left']).meta({
      description: 'In a preview, `brought` is what would be. `present` was here already.',
    }),
    detail: z.string().optional().meta({ description: 'What it is, such as a command.' }),
    note: z.string().optional().meta({ description: 'Why it was left, or what to know of it.' }),
  })
  .meta({ id: 'MovedItem' });
export type MovedItem = z.infer<typeof MovedItem>;

export const MoveReport = z
  .object({
    source: MoveSource,
    places: z.array(z.string()).meta({ description: 'The files and folders that were read.' }),
    dryRun: z.boolean(),
    items: z.array(MovedItem),
  })
  .meta({ id: 'MoveReport' });
export type MoveReport = z.infer<typeof MoveReport>;

export const MoveOffer = z
  .object({
    source: MoveSource,
    places: z.array(z.string()).meta({ description: 'Empty if it is not on this machine.' }),
    importedAt: z.string().nullable(),
  })
  .meta({ id: 'MoveOffer' });
export type MoveOffer = z.infer<typeof MoveOffer>;
