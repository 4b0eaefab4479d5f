// Every chat loads this file, so the rest loads only where there is a folder of skills.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import type { Place } from '../../project/place.ts';
import { defineTool, textResult } from '../built-in.ts';
import type { BuiltIn } from '../built-in.ts';

/** Of two skills with one name, that of the earlier folder counts. */
function skillFolders({ cwd, paths }: Place): string[] {
  return [
    ...['.agents', '.goose', '.claude'].map((name) => join(cwd, name)),
    ...['.agents', '.claude', '.config/agents'].map((name) => join(paths.home, name)),
    paths.config,
  ]
    .map((folder) => join(folder, 'skills'))
    .filter((folder) => existsSync(folder));
}

const loadSkill = defineTool(z.object({ name: z.string().min(1), args: z.string().optional() }), {
  name: 'load_skill',
  title: 'Load a skill',
  description: "Gives a skill's instructions, or with NAME/PATH one of its files.",
  annotations: { readOnlyHint: true, openWorldHint: false },
  async run({ name, args }, run) {
    const { load } = await import('./skill-files.ts');
    return textResult(await load(skillFolders(run), run, name, args));
  },
});

export const skills: BuiltIn = {
  instructions: '',
  async briefing(place) {
    const folders = skillFolders(place);
    return folders.length > 0 ? (await import('./skill-files.ts')).list(folders, place) : '';
  },
  bareNames: true,
  tools: [loadSkill],
};
