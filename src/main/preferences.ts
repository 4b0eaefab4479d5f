import * as z from 'zod';
import { type DesktopSettings, DesktopSettingsChange, Shortcut } from '../contracts/desktop.ts';
import type { KeepAwake } from './keep-awake.ts';
import type { QuickPrompt } from './quick-prompt.ts';
import { SavedFile } from './saved-file.ts';

/** The keys of Goose's quick launcher. */
const USUAL_SHORTCUT = 'Mod+Alt+Shift+G';

const Saved = z.object({
  keepsAwake: z.boolean().catch(true),
  quickPromptKeys: Shortcut.nullable().catch(USUAL_SHORTCUT),
});

/** The settings that belong to this computer, whichever backend a window shows. */
export class Preferences {
  readonly #file = new SavedFile('settings.json', Saved);
  readonly #quickPrompt: QuickPrompt;
  readonly #keepAwake: KeepAwake;

  constructor(quickPrompt: QuickPrompt, keepAwake: KeepAwake) {
    this.#quickPrompt = quickPrompt;
    this.#keepAwake = keepAwake;
    quickPrompt.listenFor(this.#file.value.quickPromptKeys);
    keepAwake.allow(this.#file.value.keepsAwake);
  }

  read(): DesktopSettings {
    const { value } = this.#file;
    return { ...value, areKeysTaken: value.quickPromptKeys !== this.#quickPrompt.keys };
  }

  change(wanted: unknown): void {
    const { quickPromptKeys, keepsAwake } = DesktopSettingsChange.parse(wanted);
    if (quickPromptKeys !== undefined) {
      if (!this.#quickPrompt.listenFor(quickPromptKeys)) {
        throw new Error('Another program holds those keys. Choose others.');
      }
      this.#file.change({ quickPromptKeys });
    }
    if (keepsAwake !== undefined) {
      this.#file.change({ keepsAwake });
      this.#keepAwake.allow(keepsAwake);
    }
  }
}
