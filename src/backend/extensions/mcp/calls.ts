import { AsyncLocalStorage } from 'node:async_hooks';
import type { CallContext } from '../toolbox.ts';
import { unlessAborted } from '../waiting.ts';

/** One request in flight, with a timeout that stands still while a person is asked. */
export class Call {
  readonly context: CallContext;
  readonly #timeoutSeconds: number;
  readonly #over = new AbortController();
  readonly #cancel = (): void => this.#over.abort(this.context.signal.reason);
  #timer: NodeJS.Timeout | undefined;
  #pauses = 0;
  #ended = false;
  /** How many questions are open in this call's name. */
  questions = 0;

  constructor(context: CallContext, timeoutSeconds: number) {
    this.context = context;
    this.#timeoutSeconds = timeoutSeconds;
    context.signal.addEventListener('abort', this.#cancel, { once: true });
    this.rewind();
  }

  /** Aborts when it is cancelled or out of time, and when it ends with a question open. */
  get signal(): AbortSignal {
    return this.#over.signal;
  }

  /** Gives it its whole time again. */
  rewind(): void {
    clearTimeout(this.#timer);
    const seconds = this.#timeoutSeconds;
    if (this.#pauses > 0 || this.#ended) return;
    this.#timer = setTimeout(() => {
      this.#over.abort(new Error(`It timed out: the server gave no answer for ${seconds} s.`));
    }, seconds * 1000);
  }

  pause(): () => void {
    this.#pauses++;
    this.rewind();
    return () => {
      this.#pauses--;
      this.rewind();
    };
  }

  end(): void {
    this.#ended = true;
    clearTimeout(this.#timer);
    this.context.signal.removeEventListener('abort', this.#cancel);
    if (this.questions > 0) this.#over.abort(new Error('The call is over.'));
  }
}

type Question<Answer> = (context: CallContext, signal: AbortSignal) => Promise<Answer>;

/** The requests in flight on one session. A server's question goes to the chat of one of them. */
export class Calls {
  readonly #timeoutSeconds: number;
  readonly #open = new Set<Call>();
  static readonly #current = new AsyncLocalStorage<Call | undefined>();

  constructor(timeoutSeconds: number) {
    this.#timeoutSeconds = timeoutSeconds;
  }

  async run<Value>(context: CallContext, send: (call: Call) => Promise<Value>): Promise<Value> {
    context.signal.throwIfAborted();
    const call = new Call(context, this.#timeoutSeconds);
    this.#open.add(call);
    try {
      return await send(call);
    } catch (error) {
      throw call.signal.aborted ? call.signal.reason : error;
    } finally {
      this.#open.delete(call);
      call.end();
    }
  }

  /** Questions that `work` leads to belong to the call that has this signal. */
  within<Value>(signal: AbortSignal | undefined, work: () => Value): Value {
    const call = [...this.#open].find((open) => open.signal === signal);
    return Calls.#current.run(call, work);
  }

  /**
   * Before 2026 a question over stdio does not say which call it is for. Then every open call
   * waits, the newest is asked, and another takes over if that one ends first.
   */
  async ask<Answer>(serverSignal: AbortSignal, question: Question<Answer>): Promise<Answer> {
    const known = Calls.#current.getStore();
    const suspects = known && this.#open.has(known) ? [known] : [...this.#open].reverse();
    const resumes = suspects.map((call) => call.pause());
    try {
      for (const call of suspects.toSorted((one, other) => one.questions - other.questions)) {
        if (!this.#open.has(call)) continue;
        call.questions++;
        try {
          const signal = AbortSignal.any([serverSignal, call.signal]);
          const answer = await unlessAborted(question(call.context, signal), signal);
          if (!call.signal.aborted) return answer;
        } catch (error) {
          if (!call.signal.aborted) throw error;
        } finally {
          call.questions--;
        }
        serverSignal.throwIfAborted();
      }
      throw new Error('The person can be asked only while a tool call is running.');
    } finally {
      for (const resume of resumes) resume();
    }
  }
}
