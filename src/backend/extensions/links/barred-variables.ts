import { isBarred } from '../config/variables.ts';
import { refusal } from './link.ts';

function anyOf(names: string): RegExp {
  return new RegExp(`^(?:${names.trim().split(/\s+/).join('|')})$`, 'i');
}

/** These make a loader, a shell, a runtime or git run other code. LD_API_KEY is LaunchDarkly's. */
const LOADS_CODE = anyOf(String.raw`
  LD_(?!\w*(?:TOKEN|KEY)$)\w+ DYLD_\w+ GCONV_PATH GLIBC_TUNABLES LOCPATH NLSPATH OPENSSL_(?:CONF|MODULES|ENGINES)
  BASH_ENV BASH_FUNC_\w* BASHOPTS SHELLOPTS ENV SHELL IFS PS4 PROMPT_COMMAND ZDOTDIR CDPATH PSMODULEPATH
  NODE_(?:PATH|REPL_\w+|COMPILE_CACHE) ELECTRON_RUN_AS_NODE BUN_OPTIONS
  PYTHON(?:STARTUP|INSPECT|USERBASE|BREAKPOINT|WARNINGS|EXECUTABLE|PLATLIBDIR|PYCACHEPREFIX)
  _?JAVA_(?:TOOL_)?OPT(?:ION)?S JDK_JAVA_OPTIONS JAVA_HOME MAVEN_OPTS
  PERL(?:5OPT|5LIB|5DB|LIB) RUBYLIB LUA_(?:INIT\w*|C?PATH) PHPRC PHP_INI_SCAN_DIR GOFLAGS
  DOTNET_STARTUP_HOOKS COR(?:ECLR)?_(?:PROFILER\w*|ENABLE_PROFILING)
  GIT_(?:SSH|SSH_COMMAND|ASKPASS|EXEC_PATH|PROXY_COMMAND|EXTERNAL_DIFF|EDITOR|PAGER|TEMPLATE_DIR|CONFIG\w*)
  SSH_ASKPASS SUDO_ASKPASS LESSOPEN
`);

/** These change where a launcher finds its settings and packages, or whom it trusts. */
const REDIRECTS = anyOf(String.raw`
  NPM_CONFIG_\w* YARN_\w+ PNPM_\w+ COREPACK_\w+ BUN_CONFIG_\w+ UV_\w+ PIP_\w+ PIPX_\w+ JBANG_\w+
  DOCKER_(?:HOST|CONFIG|CONTEXT|CERT_PATH|TLS\w*) VIRTUAL_ENV CONDA_PREFIX
  HOME TMPDIR APPDATA PROGRAMDATA XDG_\w+_(?:HOME|DIRS)
  NODE_(?:TLS_REJECT_UNAUTHORIZED|EXTRA_CA_CERTS) SSL_CERT_(?:FILE|DIR) (?:REQUESTS|CURL)_CA_BUNDLE
  SSLKEYLOGFILE GIT_SSL_\w+ GOOSEFACTORY_\w+
`);

function refuse(name: string): never {
  throw refusal(`A link may not set the variable ${name}, since it can hijack a process.`);
}

/** Inside a container, only what loads code matters. */
export function checkContainerVariable(name: string): void {
  if (isBarred(name) || LOADS_CODE.test(name)) refuse(name);
}

/** Stricter than for an entry that the person writes, since a stranger chose this name. */
export function checkVariable(name: string): void {
  checkContainerVariable(name);
  if (REDIRECTS.test(name)) refuse(name);
}
