const EXTENSIONS: Record<string, string[]> = {
  bash: ['sh', 'bash'],
  'c-sharp': ['cs'],
  cpp: ['c', 'h', 'cc', 'cpp', 'cxx', 'hh', 'hpp'],
  go: ['go'],
  java: ['java'],
  javascript: ['js', 'jsx', 'mjs', 'cjs'],
  php: ['php'],
  python: ['py', 'pyi'],
  ruby: ['rb'],
  rust: ['rs'],
  tsx: ['tsx'],
  typescript: ['ts', 'mts', 'cts'],
};

export const LANGUAGE_NAMES =
  'Bash, C, C++, C#, Go, Java, JavaScript, PHP, Python, Ruby, Rust or TypeScript';

/** What the build copies from `@vscode/tree-sitter-wasm`. */
export const PARSER_FILES: string[] = [
  'tree-sitter.js',
  'tree-sitter.wasm',
  ...Object.keys(EXTENSIONS).map((grammar) => `tree-sitter-${grammar}.wasm`),
];

export function grammarOf(path: string): string | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? '';
  return Object.entries(EXTENSIONS).find(([, known]) => known.includes(extension))?.[0];
}
