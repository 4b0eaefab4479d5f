import { Cpu, Folder, ShieldCheck, ShieldOff } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSettings } from '../api/config.ts';
import { useHasShell } from '../api/rights.ts';
import type { Command } from '../lib/command.ts';
import { shortenPath } from '../lib/format.ts';
import { MODES } from '../settings/modes.ts';
import { Menu, MenuChoices } from '../ui/menu.tsx';
import { toastFailure } from '../ui/toast.tsx';
import { Control } from './control.tsx';
import { chooseFolder } from './folder-picker.tsx';
import { chooseModel } from './slash-commands.tsx';
import type { Target } from './target.ts';
import { VerifyControl } from './verify-control.tsx';

export function modeCommands(target: Target): Command[] {
  return MODES.filter(({ value }) => value !== target.mode).map(({ value, label }) => ({
    label: `Change the mode to ${label}`,
    icon: ShieldCheck,
    run: () => toastFailure(target.change({ mode: value })),
  }));
}

/** The end of a path says the most. */
function folderLabel(path: string): string {
  if (path === '~') return 'Home folder';
  const steps = path.split(/[\\/]/);
  return path.length > 28 && steps.length > 2 ? `…/${steps.at(-1)}` : path;
}

export function ChatControls({ target }: { target: Target }): ReactNode {
  const { chat, cwd, mode, model } = target;
  const home = useSettings().data?.home;
  const hasShell = useHasShell();
  const modeButton = (
    <Control
      name="Mode"
      text={MODES.find(({ value }) => value === mode)?.label ?? mode}
      icon={mode === 'auto' ? ShieldOff : ShieldCheck}
    />
  );
  return (
    <div className="@container mt-1 flex flex-wrap items-center">
      {hasShell && (
        <Control
          name="Folder"
          text={folderLabel(shortenPath(cwd, home))}
          title={cwd}
          icon={Folder}
          onClick={() => chooseFolder(target)}
        />
      )}
      <Menu trigger={modeButton} align="start">
        <MenuChoices
          label="When a tool is called"
          choices={MODES}
          value={mode}
          onChange={(value) => toastFailure(target.change({ mode: value }))}
        />
      </Menu>
      <Control
        name="Model"
        text={model ?? 'No model'}
        icon={Cpu}
        onClick={() => chooseModel(target)}
      />
      {hasShell && <VerifyControl target={target} />}
      {chat?.contextLimit && (
        <span
          title="How full the model’s context is"
          className="ml-auto shrink-0 px-2 text-xs text-muted tabular-nums"
        >
          {Math.min(Math.ceil((100 * chat.contextTokens) / chat.contextLimit), 100)}%
          <span className="@max-md:sr-only"> of context used</span>
        </span>
      )}
    </div>
  );
}
