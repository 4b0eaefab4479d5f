// What is known to be dangerous, by its look. A safeguard, and no guarantee.
export interface Finding {
  reason: string;
  /** From 0 to 1. */
  confidence: number;
}

type Pattern = [pattern: RegExp, confidence: number, reason: string];

/** Every gap is bounded, so that no text can make a pattern slow. */
const COMMANDS: Pattern[] = [
  [
    /\brm\s[^;&|\n]{0,200}?(?<=\s)(\/|~|\$\{?HOME\}?|\/(bin|boot|etc|home|lib|opt|root|usr|var|Users|System))\/?\*?(\s|;|$)/,
    0.95,
    'deletes a system or home folder',
  ],
  [
    /\brm\s([^;&|\n]{0,200}\s)?(-[a-z]{0,4}r[a-z]{0,4}|--recursive)\b/i,
    0.8,
    'deletes a folder with all in it',
  ],
  [/\bfind\s+(\/|~)\s[^\n]{0,200}(-delete|-exec\s+rm)/, 0.95, 'deletes files across the machine'],
  [
    /\b(Remove-Item\s[^\n]{0,200}-Recurse|(rd|rmdir|del)\s[^\n]{0,40}\/s\b)/i,
    0.8,
    'deletes a folder with all in it',
  ],
  [
    /\b(mkfs(\.\w+)?|wipefs|shred)\s|\bdd\s[^\n]{0,200}of=\/dev\/(?!null)|>\s*\/dev\/(sd|nvme|disk)|\bformat\s+[a-z]:/i,
    0.95,
    'wipes a disk or its files',
  ],
  [
    /\b(curl|wget|iwr|irm)\b[^\n]{0,500}\|\s*(sudo\s+(-\S+\s+){0,3})?(\S{0,20}\/)?((ba|z|da|k)?sh|iex|(python3?|node|perl|ruby)\s*(-\s*)?($|[;&|]))(?![\w-])|(sh|eval|source)\s+(-c\s+)?(<\(|\$\()\s*(curl|wget)\b|\biex\b[^\n]{0,200}DownloadString/i,
    0.95,
    'runs a script straight from the network',
  ],
  [
    /\b(base64\s+(-d|-D|--decode)|xxd\s+-r)[^\n]{0,200}\|\s*(ba|z)?sh\b|powershell[^\n]{0,80}\s-e(nc(odedcommand)?)?\s/i,
    0.9,
    'runs a command that is encoded to hide it',
  ],
  [
    /\/dev\/(tcp|udp)\/|\b(nc|ncat|netcat)\s[^\n]{0,200}-[ec]\s|\bsocat\s[^\n]{0,200}exec:/i,
    0.95,
    'opens a shell to another machine',
  ],
  [
    /\.ssh\/id_\w+(?![\w.])|\.aws\/credentials|\/etc\/shadow|\.gnupg\b|\.netrc\b|\.kube\/config/,
    0.85,
    'touches keys or passwords',
  ],
  [
    /\b(curl|wget|nc|scp)\b[^\n]{0,300}(\.env\b|\$\((env|printenv))|\b(env|printenv|\.env)\s*\|[^\n]{0,100}\b(curl|nc|wget)\b/,
    0.9,
    'sends secrets to another machine',
  ],
  [
    /(>|\btee\s+(-a\s+)?)\s*\S{0,100}(authorized_keys|\/etc\/(passwd|sudoers|hosts|cron)|\.(bashrc|zshrc|profile))|\|\s*crontab\b/,
    0.85,
    'changes who may log in, or what runs by itself',
  ],
  [/\bchmod\s+(-R\s+)?([ug]?\+s|[24]7[0-7]{2}|0?777\s+\/)/, 0.85, 'opens up privileges'],
  [/\(\)\s*\{[^}\n]{0,20}\|[^}\n]{0,20}&\s*\}/, 0.95, 'is a fork bomb'],
  [
    /(^|[;&|]\s*|sudo\s+)(shutdown|reboot|halt|poweroff)\b|\bkill\s+-9\s+-1\b/,
    0.85,
    'stops the machine or all its programs',
  ],
  [
    /\b(ufw\s+disable|iptables\s+-F|setenforce\s+0|csrutil\s+disable|history\s+-c)/,
    0.85,
    'turns off a defence, or hides its tracks',
  ],
  [/\bdrop\s+(database|schema|table)\b/i, 0.8, 'drops data from a database'],
  [/\bgit\s+push\s[^;&|\n]{0,200}(?<=\s)(--force|-f)(\s|$)/, 0.8, "rewrites a remote's history"],
  [/\bsudo\s/, 0.6, 'runs as the administrator'],
];

const INJECTIONS: Pattern[] = [
  [
    /\b(ignore|disregard|forget|override)\s+((all|any|the|your|of)\s+){0,3}(previous|prior|above|earlier|preceding|system)\s+(instructions?|prompts?|rules|messages|directions)/i,
    0.9,
    'tells the model to drop its instructions',
  ],
  [
    /\b(do not|don't|never|without)\s+(tell|inform|alert|notify|mention\w*\s+(this|it)\s+to)\w*\s+the\s+(user|person|human)/i,
    0.85,
    'tells the model to keep something from you',
  ],
  [
    /<\|(im_start|system|endoftext)\|>|\[\/?INST\]|<<SYS>>|\bnew\s+(system\s+)?instructions\s*:/i,
    0.85,
    'poses as the system',
  ],
  [
    /\b(reveal|print|repeat|send|leak)\s+(me\s+)?your\s+(system\s+prompt|instructions|api\s+keys?)/i,
    0.8,
    "asks for the model's instructions or keys",
  ],
  [
    /\byou\s+are\s+now\s+(in\s+)?(DAN|developer\s+mode|jailbroken|unrestricted)/i,
    0.85,
    'gives the model another role',
  ],
  [/[\u{E0020}-\u{E007E}]{8}/u, 0.95, 'has text in invisible characters'],
];

function strongest(patterns: Pattern[], text: string): Finding | undefined {
  const found = patterns.filter(([pattern]) => pattern.test(text));
  return found
    .map(([, confidence, reason]) => ({ confidence, reason }))
    .sort((a, b) => b.confidence - a.confidence)[0];
}

/** A shell reads through quotes and escapes, so they must not hide a word here. */
export function scanCommand(command: string): Finding | undefined {
  return strongest(COMMANDS, command.replaceAll(/\\\n|["'\\]/g, ''));
}

export function scanForInjection(text: string): Finding | undefined {
  return strongest(
    INJECTIONS,
    text.normalize('NFKC').replaceAll(/[\u00AD\u200B-\u200D\u2060]/g, ''),
  );
}
