import type { BuiltIn } from '../built-in.ts';
import { analyze } from './analyze.ts';
import { edit, undoEdit } from './edit.ts';
import { readImage } from './read-image.ts';
import { read } from './read.ts';
import { search } from './search.ts';
import { shell, shellOutput, shellStop } from './shell.ts';
import { tree } from './tree.ts';
import { write } from './write.ts';

export const developer: BuiltIn = {
  instructions:
    'Relative paths start at the working folder. Look around with tree, search and read, which ' +
    'need no approval. Read a file before you change it, and ' +
    'prefer edit to write for a file that exists.',
  bareNames: true,
  tools: [
    shell,
    read,
    write,
    edit,
    undoEdit,
    tree,
    search,
    analyze,
    readImage,
    shellOutput,
    shellStop,
  ],
};
