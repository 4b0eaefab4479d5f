// The five messages of a review modal.
import * as z from 'zod';
import { messageOf } from '../../../client/errors.ts';
import type { JsonObject } from '../../../contracts/common.ts';
import type { ModalResponse } from '../../../contracts/feedback.ts';
import type { AppView } from '../views.ts';
import type { AppActions } from './actions.ts';

const MAX_ERROR = 500;

export class ModalListener {
  readonly #view: AppView;
  readonly #actions: AppActions;
  readonly #onReady: () => void;
  #hasAnswered = false;

  constructor(view: AppView, actions: AppActions, onReady: () => void) {
    this.#view = view;
    this.#actions = actions;
    this.#onReady = onReady;
  }

  async hear(data: JsonObject): Promise<void> {
    switch (data.type) {
      case 'factory_modal_ready':
        return this.#onReady();
      case 'factory_modal_resize':
        return typeof data.height === 'number' ? this.#actions.resize(data.height) : undefined;
      case 'factory_modal_close':
        return this.#view.close();
      case 'factory_modal_error':
        return this.#view.fail(
          z.string().catch('It gave no cause.').parse(data.error).slice(0, MAX_ERROR),
        );
      case 'factory_modal_response':
        return this.#store(data);
    }
  }

  /** A modal answers once each time it is loaded, so a double click stores one event. */
  async #store(data: JsonObject): Promise<void> {
    if (this.#hasAnswered) return;
    this.#hasAnswered = true;
    try {
      // The backend validates it, and names the field at fault.
      await this.#actions.giveFeedback(data as ModalResponse);
      this.#view.note.set({ tone: 'success', text: 'Feedback saved.' });
    } catch (error) {
      this.#hasAnswered = false;
      this.#view.note.set({
        tone: 'danger',
        text: `The feedback was not saved. ${messageOf(error)}`,
      });
    }
  }
}
