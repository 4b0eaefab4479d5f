// Lines from the person, typed or piped.
import { createInterface } from 'node:readline';
import type { Interface, Key } from 'node:readline';

const PASTE_MARKS = { on: '\u001B[?2004h', off: '\u001B[?2004l' };

export class Keyboard implements Disposable {
  /** What Ctrl+C does on an empty line. */
  onInterrupt: () => void = () => this.#lines.close();
  readonly #lines: Interface;
  readonly #isTerminal = Boolean(process.stdin.isTTY && process.stderr.isTTY);
  readonly #typedAhead: string[] = [];
  #unfinished: string[] = [];
  #waiting: ((line: string | undefined) => void) | undefined;
  #isPasting = false;
  #isLineFeed = false;
  #isClosed = false;

  constructor(completions: string[]) {
    const { stdin: input, stderr: output } = process;
    this.#lines = createInterface({
      input,
      output,
      prompt: '',
      terminal: this.#isTerminal,
      historySize: 500,
      completer: (line: string) => [completions.filter((it) => line && it.startsWith(line)), line],
    });
    this.#lines.on('line', (line) => this.#hear(line));
    this.#lines.on('SIGINT', this.#interrupt);
    process.on('SIGINT', this.#interrupt);
    this.#lines.on('close', () => {
      this.#isClosed = true;
      this.#waiting?.(undefined);
    });
    if (!this.#isTerminal) return;
    output.write(PASTE_MARKS.on);
    input.prependListener('keypress', (_, { name }: Key) => {
      if (name?.startsWith('paste-')) this.#isPasting = name === 'paste-start';
      this.#isLineFeed = name === 'enter';
    });
  }

  /** Gives nothing once the input has ended. */
  async message(prompt: string): Promise<string | undefined> {
    return this.#typedAhead.shift() ?? this.#next(this.#isTerminal ? prompt : '');
  }

  /** What was typed before the question showed is never its answer. */
  answer(prompt: string, moot: AbortSignal): Promise<string | undefined> {
    this.#clearLine();
    return this.#next(prompt, moot);
  }

  [Symbol.dispose](): void {
    process.off('SIGINT', this.#interrupt);
    if (this.#isTerminal) process.stderr.write(PASTE_MARKS.off);
    this.#lines.close();
  }

  readonly #interrupt = (): void => {
    if (!this.#waiting || (!this.#lines.line && this.#unfinished.length === 0)) {
      return this.onInterrupt();
    }
    this.#clearLine();
  };

  #clearLine(): void {
    this.#unfinished = [];
    if (!this.#isTerminal || this.#isClosed || !this.#lines.line) return;
    for (const name of ['e', 'u']) this.#lines.write(null, { ctrl: true, name });
  }

  #hear(line: string): void {
    this.#unfinished.push(line);
    if (this.#isPasting || this.#isLineFeed) {
      this.#lines.setPrompt('  ');
      return this.#lines.prompt();
    }
    const whole = this.#unfinished.splice(0).join('\n');
    if (this.#waiting) this.#waiting(whole);
    else this.#typedAhead.push(whole);
  }

  #next(prompt: string, moot?: AbortSignal): Promise<string | undefined> {
    if (this.#isClosed || moot?.aborted) return Promise.resolve(undefined);
    return new Promise((resolve) => {
      const giveUp = (): void => this.#waiting?.(undefined);
      this.#waiting = (line) => {
        this.#waiting = undefined;
        moot?.removeEventListener('abort', giveUp);
        this.#lines.setPrompt('');
        if (prompt && (line === undefined || !this.#isTerminal)) process.stderr.write('\n');
        resolve(line);
      };
      moot?.addEventListener('abort', giveUp);
      this.#lines.setPrompt(prompt);
      this.#lines.prompt(true);
    });
  }

  end(): void {
    this.#typedAhead.length = 0;
    this.#lines.close();
  }
}
