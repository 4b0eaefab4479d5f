import { Marked, type Token, type TokenizerExtension } from 'marked';

export interface MathToken {
  type: 'math' | 'mathBlock';
  raw: string;
  tex: string;
  isDisplay: boolean;
}

const BLOCK_MATH = /^ {0,3}(?:\$\$((?:(?!\$\$)[^])+)\$\$|\\\[((?:(?!\\\])[^])+)\\\]) *(?:\n+|$)/;
const DISPLAY_MATH = /^\$\$((?:(?!\$\$)[^])+)\$\$(?!\d)/;
const BRACKET_MATH = /^\\\[([^]+?)\\\]/;
const PAREN_MATH = /^\\\(([^]+?)\\\)/;
/** Pandoc's rule: no space inside either dollar, and no digit or letter right after the last. */
const DOLLAR_MATH = /^\$(?![\s$])((?:\\.|[^\\$\n`])+)(?<!\s)\$(?![\w{(])/;
const TEX_SIGN = /[\\^_={}]/;

function inlineMathAt(source: string): Omit<MathToken, 'type'> | undefined {
  const paren = PAREN_MATH.exec(source);
  if (paren?.[1]) return { raw: paren[0], tex: paren[1], isDisplay: false };
  // `\[1\]` is an escaped citation, and "$$ or $$$" a price range.
  const display = DISPLAY_MATH.exec(source) ?? BRACKET_MATH.exec(source);
  if (display?.[1] && (TEX_SIGN.test(display[1]) || /^\$\$[a-z]/i.test(source))) {
    return { raw: display[0], tex: display[1], isDisplay: true };
  }
  const dollar = DOLLAR_MATH.exec(source);
  if (!dollar?.[1]) return undefined;
  const isPrice = /^[\d.,/)-]/.test(dollar[1]) && !TEX_SIGN.test(dollar[1]);
  return isPrice ? undefined : { raw: dollar[0], tex: dollar[1], isDisplay: false };
}

const inlineMath: TokenizerExtension = {
  name: 'math',
  level: 'inline',
  start: (source) => /\$|\\[([]/.exec(source)?.index,
  tokenizer(source) {
    const found = inlineMathAt(source);
    return found && { type: 'math', ...found };
  },
};

const blockMath: TokenizerExtension = {
  name: 'mathBlock',
  level: 'block',
  tokenizer(source) {
    const match = BLOCK_MATH.exec(source);
    if (!match) return undefined;
    return { type: 'mathBlock', raw: match[0], tex: match[1] ?? match[2], isDisplay: true };
  },
};

const marked = new Marked({ gfm: true, breaks: true, extensions: [blockMath, inlineMath] });

export function parseMarkdown(text: string): Token[] {
  return marked.lexer(text);
}

/** More text can still change these: a list takes in the blank line and the block after it. */
const OPEN_BLOCKS = 3;

/**
 * A parser for a text that grows at its end. Blocks that can no longer change are parsed once and
 * keep their identity, so each frame costs the same however long the reply is.
 */
export function createStreamParser(): (text: string) => Token[] {
  let settled: Token[] = [];
  let settledText = '';
  return (text) => {
    if (!text.startsWith(settledText)) [settled, settledText] = [[], ''];
    const open = parseMarkdown(text.slice(settledText.length));
    while (open.length > OPEN_BLOCKS) {
      const block = open[0];
      const isMathOpen = block?.type === 'paragraph' && /^(\$\$|\\\[)\n/.test(block.raw);
      if (!block || isMathOpen || !text.startsWith(block.raw, settledText.length)) break;
      settled.push(block);
      settledText = text.slice(0, settledText.length + block.raw.length);
      open.shift();
    }
    return [...settled, ...open];
  };
}
