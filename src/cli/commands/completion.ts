// Each script asks us what may follow the words so far, so it never goes out of date.
import type { Command } from 'commander';
import { invalid } from '../../backend/base/errors.ts';
import type { Shell } from '../setup-commands.ts';

const SCRIPTS: Record<Shell, (bin: string, id: string) => string> = {
  bash: (bin, id) => `_${id}() {
  local words
  words=$(${bin} __complete -- "\${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null)
  COMPREPLY=($(compgen -W "$words" -- "\${COMP_WORDS[COMP_CWORD]}"))
}
complete -o default -F _${id} ${bin}`,
  zsh: (bin, id) => `#compdef ${bin}
_${id}() {
  local -a choices
  choices=(\${(f)"$(${bin} __complete -- "\${(@)words[2,CURRENT-1]}" 2>/dev/null)"})
  compadd -a choices || _files
}
if [ "$funcstack[1]" = "_${id}" ]; then _${id} "$@"; else compdef _${id} ${bin}; fi`,
  fish: (bin) => `function __${bin}_choices
  set -l words (commandline -opc)
  ${bin} __complete -- $words[2..] 2>/dev/null
end
complete -c ${bin} -a '(__${bin}_choices)'`,
  elvish: (bin) => `set edit:completion:arg-completer[${bin}] = {|@words|
  ${bin} __complete -- (all $words[1..-1]) | from-lines
}`,
  nu: (bin, id) => `def "nu-complete ${id}" [context: string] {
  ^${bin} __complete -- ...($context | split row -r '\\s+' | skip 1 | drop 1) | lines
}
export extern "${bin}" [...words: string@"nu-complete ${id}"]`,
  powershell: (bin) => `Register-ArgumentCompleter -Native -CommandName '${bin}' -ScriptBlock {
  param($word, $ast, $cursor)
  $before = @($ast.CommandElements | Select-Object -Skip 1 |
    Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  & '${bin}' __complete '--' @before | Where-Object { $_.StartsWith($word) }
}`,
};

export function printScript(shell: Shell, { binName }: { binName: string }): void {
  if (!/^\w[\w.-]*$/.test(binName)) throw invalid('binName', '--bin-name must be a plain name.');
  process.stdout.write(`${SCRIPTS[shell](binName, binName.replaceAll(/\W/g, '_'))}\n`);
}

function choicesAfter(program: Command, words: string[]): readonly string[] {
  const command = words.reduce(
    (parent, word) =>
      parent.commands.find((it) => it.name() === word || it.aliases().includes(word)) ?? parent,
    program,
  );
  const help = command.createHelp();
  const options = help.visibleOptions(command);
  const last = words.at(-1);
  const open = options.find(({ short, long }) => last && (short === last || long === last));
  if (open?.required) return open.argChoices ?? [];
  return [
    ...help.visibleCommands(command).map((each) => each.name()),
    ...command.registeredArguments.flatMap(({ argChoices = [] }) => argChoices),
    ...options.flatMap(({ long }) => long ?? []),
  ];
}

export function printChoices(program: Command, words: string[]): void {
  process.stdout.write(
    choicesAfter(program, words)
      .map((choice) => `${choice}\n`)
      .join(''),
  );
}
