// How a few typed letters find a path, the same in the window and in the backend.
export function foldPath(path: string): string {
  return path.normalize().toLowerCase().replaceAll('\\', '/').replace(/^\.\//, '');
}

/** Whether the path has the letters in their order. */
export function fitsLoosely(path: string, letters: string): boolean {
  const text = foldPath(path);
  let at = 0;
  return Array.from(foldPath(letters)).every((letter) => (at = text.indexOf(letter, at) + 1) > 0);
}
