import type { BuiltIn } from '../built-in.ts';
import { edit } from './edit.ts';
import { readImage } from './read-image.ts';
import { read } from './read.ts';
import { shell } from './shell.ts';
import { tree } from './tree.ts';
import { write } from './write.ts';

export const developer: BuiltIn = {
  instructions:
    'Relative paths start at the working folder. Look around with tree and read, which need no ' +
    'approval, and search with rg or grep in the shell. Read a file before you change it, and ' +
    'prefer edit to write for a file that exists.',
  bareNames: true,
  tools: [shell, read, write, edit, tree, readImage],
};
