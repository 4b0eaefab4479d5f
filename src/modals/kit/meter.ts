// Measures how a review went: the contract's `ModalMetrics`.
import type { ModalResponse } from '../../contracts/feedback.ts';

const CONTROL = 'button, label, [data-name]';
/** A pointer that only crosses a control is quicker than this. */
const LEAST_HOVER_MS = 120;
/** To rest this long on a control and leave it unpressed is to hesitate. */
const HESITATION_MS = 1000;
const MAX_STOPS = 200;

interface Stop {
  target: string;
  durationMs: number;
}

function nameOf(control: HTMLElement): string {
  const name = control.dataset.name ?? control.ariaLabel ?? control.textContent ?? '';
  return name.trim().slice(0, 80);
}

export class Meter {
  readonly #openedAt = performance.now();
  readonly #fields = new Set<string>();
  readonly #journey: Stop[] = [];
  readonly #hesitations: Stop[] = [];
  #firstMs: number | undefined;
  #depth: number | undefined;
  #hover: { control: HTMLElement; since: number; wasPressed: boolean } | undefined;
  #interactions = 0;
  #revisits = 0;
  #hasLeft = false;

  /** Gives the way to stop. */
  start(): () => void {
    const over = new AbortController();
    const options = { signal: over.signal, capture: true };
    addEventListener('pointerdown', () => this.noteInteraction(), options);
    addEventListener('keydown', () => (this.#firstMs ??= this.#elapsed()), options);
    addEventListener('pointerover', (event) => this.#noteHover(event), options);
    document.documentElement.addEventListener('pointerleave', () => this.#endHover(), {
      signal: over.signal,
    });
    addEventListener('blur', () => (this.#hasLeft = true), { signal: over.signal });
    addEventListener('focus', () => (this.#revisits += Number(this.#hasLeft)), {
      signal: over.signal,
    });
    return () => over.abort();
  }

  /** A click, a tap or a shortcut. Typing is none. */
  noteInteraction(): void {
    this.#firstMs ??= this.#elapsed();
    this.#interactions += 1;
    if (this.#hover) this.#hover.wasPressed = true;
  }

  noteField(name: string): void {
    this.#fields.add(name);
  }

  /** The depth is that of the text that was read furthest. */
  noteScroll({ scrollTop, clientHeight, scrollHeight }: Element): void {
    if (scrollHeight === 0) return;
    const seen = Math.min(1, (scrollTop + clientHeight) / scrollHeight);
    this.#depth = Math.max(this.#depth ?? 0, Math.round(seen * 100) / 100);
  }

  read(): ModalResponse['meta'] {
    this.#endHover();
    return {
      timeToFirstInteractionMs: this.#firstMs,
      timeToDecisionMs: this.#elapsed(),
      fieldsModified: [...this.#fields],
      scrollDepth: this.#depth,
      revisits: this.#revisits,
      totalInteractions: this.#interactions,
      viewportSize: { width: innerWidth, height: innerHeight },
      deviceType: matchMedia('(pointer: coarse)').matches ? 'mobile' : 'desktop',
      hoverJourney: this.#journey.slice(-MAX_STOPS),
      hesitationPoints: this.#hesitations.slice(-MAX_STOPS),
    };
  }

  #elapsed(): number {
    return Math.round(performance.now() - this.#openedAt);
  }

  #noteHover({ target, pointerType }: PointerEvent): void {
    const control = (target as Element).closest<HTMLElement>(CONTROL);
    if (pointerType === 'touch' || control === this.#hover?.control) return;
    this.#endHover();
    if (control) this.#hover = { control, since: performance.now(), wasPressed: false };
  }

  #endHover(): void {
    if (!this.#hover) return;
    const { control, since, wasPressed } = this.#hover;
    this.#hover = undefined;
    const stop = { target: nameOf(control), durationMs: Math.round(performance.now() - since) };
    if (stop.durationMs >= LEAST_HOVER_MS) this.#journey.push(stop);
    if (stop.durationMs >= HESITATION_MS && !wasPressed) this.#hesitations.push(stop);
  }
}
