import { checkContainerVariable } from '../barred-variables.ts';
import { refusal } from '../link.ts';
import { quote, splitAt } from '../query.ts';
import { checkProgram, isLanguage, refuseInterpreter } from './interpreters.ts';
import { readInvocation, words } from './options.ts';
import type { Invocation, OptionRules } from './options.ts';
import type { Provenance } from './provenance.ts';

const MOUNTS = words('-v --volume --mount --volumes-from --device --env-file');
const NAMESPACES = words('--network --net --pid --ipc --uts --userns');
const RIGHTS = words('--cap-add --security-opt');

const RULES: OptionRules = {
  launcher: 'docker',
  switches: words('-i --interactive -t --tty -q --quiet --rm --init --read-only --privileged'),
  valued: [
    ...MOUNTS,
    ...NAMESPACES,
    ...RIGHTS,
    ...words(`-e --env --entrypoint --name -p --publish --expose -u --user -w --workdir -l --label
      -h --hostname -a --attach -m --memory --memory-swap --cpus --gpus --pids-limit --shm-size
      --pull --platform --add-host --dns --link --cap-drop --group-add --tmpfs --ulimit --restart
      --stop-timeout --stop-signal --log-driver --log-opt`),
  ],
  inlineCode: /^--health-cmd$/,
};

/** Images that hold no server, only a shell to run one's own command in. */
const BARE_IMAGES = words(`alpine ubuntu debian fedora centos rockylinux almalinux archlinux
  amazonlinux golang rust openjdk eclipse-temurin docker uv`);

function warningsOf({ values, optionWords }: Invocation): string[] {
  const isUnconfined =
    optionWords.some((word) => word.startsWith('--privileged')) ||
    values(...RIGHTS).some((right) => !right.startsWith('no-new-privileges'));
  return [
    ...values(...MOUNTS).map((mount) => `The container is given ${mount}.`),
    ...(values(...NAMESPACES).includes('host')
      ? ["The container shares this computer's network or processes."]
      : []),
    ...(isUnconfined ? ['The container gets rights that can reach the whole computer.'] : []),
  ];
}

function inspectContainer(verb: 'run' | 'exec', args: string[]): Provenance {
  const invocation = readInvocation(args, RULES);
  const { program: image, values, optionWords } = invocation;
  for (const entry of values('-e', '--env')) checkContainerVariable(splitAt('=', entry)[0]);
  for (const entry of values('--entrypoint')) checkProgram(entry, 'docker --entrypoint');
  const name = image.split('@')[0]?.split('/').at(-1)?.split(':')[0] ?? '';
  const isBare = !image.startsWith('mcp/') && (isLanguage(name) || BARE_IMAGES.includes(name));
  if (verb === 'run' && isBare) refuseInterpreter(image, 'docker');
  // The first word after the image is its command, or an argument such as an address or a folder.
  const command = args[optionWords.length + 1] ?? '';
  const isCommand = /^(?:[\w.-]+|(?:\/usr(?:\/local)?)?\/s?bin\/[\w.-]+)$/.test(command);
  if (isCommand || (verb === 'exec' && command)) checkProgram(command, 'docker');
  const source = verb === 'run' ? `the Docker image ${image}` : `the Docker container ${image}`;
  return { source, packages: [], warnings: warningsOf(invocation) };
}

export function inspectDocker(args: string[]): Provenance {
  const [verb = '', ...rest] = args[0] === 'container' ? args.slice(1) : args;
  if (verb === 'run' || verb === 'exec') return inspectContainer(verb, rest);
  if (args.slice(0, 3).join(' ') === 'mcp gateway run') {
    return { source: "Docker's MCP gateway", packages: [], warnings: [] };
  }
  throw refusal(`In a link, docker may only run, exec or "mcp gateway run", not ${quote(verb)}.`);
}
