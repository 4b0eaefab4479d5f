import picomatch from 'picomatch';

export type PathTest = (path: string) => boolean;

function testOf(written: string): PathTest {
  const pattern = written.normalize().replace(/^\.?\/+|\/+$/g, '');
  if (pattern === '' || pattern === '.') return (path) => !path.startsWith('../');
  // `s` lets a wildcard cross a line break in a file's name.
  const isMatch = picomatch(pattern, { dot: true, flags: 's', windows: false });
  const isPlain = !/[*?]/.test(pattern);
  return (path) => path === pattern || isMatch(path) || (isPlain && path.startsWith(`${pattern}/`));
}

/** Globs from the working folder. A folder's name covers what is in it, and `!` takes paths out. */
export function matching(patterns: readonly string[]): PathTest {
  const named = patterns.filter((pattern) => !pattern.startsWith('!')).map(testOf);
  const excepted = patterns
    .filter((pattern) => pattern.startsWith('!'))
    .map((pattern) => testOf(pattern.slice(1)));
  if (named.length === 0 && excepted.length > 0) named.push(testOf('.'));
  return (written) => {
    const path = written.normalize();
    return named.some((test) => test(path)) && !excepted.some((test) => test(path));
  };
}
