interface Lesson {
  name: string;
  about: string;
  /** Written to the model, which teaches them. */
  steps: string[];
}

export const LESSONS: Lesson[] = [
  {
    name: 'getting-started',
    about: 'a first task, and a first approval',
    steps: [
      'Under the message box are the working folder, the mode and the model. Have them click the folder and choose a project.',
      'Look around with tree, and say what you see. In the mode Smart approve, tools that only read run without asking.',
      'Offer to write a small file, and do. Unless the mode is Auto, the call waits with a diff, here in the chat and in Decisions on the right. Have them approve it.',
      'Take the change back with undo_edit.',
      'In the message box, `@` names a file and `/` lists commands. A message sent while you work is queued, and Ctrl+Enter (Cmd on macOS) joins it to your next step. Escape stops you.',
      'Ctrl+K opens a palette of every action and chat, and `?` lists the keys.',
    ],
  },
  {
    name: 'decisions',
    about: 'the queue, permission modes and standing rules',
    steps: [
      'Every question for a person waits in Decisions: tool calls, installs, the gates of the factory. It is still there after a restart, and time passing never answers it.',
      'Explain the modes: Auto runs every call, Smart approve asks unless a tool only reads, Approve asks for each, and Chat uses no tools. Have them choose Smart approve or Approve under the message box.',
      'Run `echo hello` in the shell. Have them reject it with a reason, and show that you got the reason.',
      'Run it again, and have them choose Always…, which makes a standing rule. In its pattern, `*` stands for text with no shell operator. Settings lists the rules, and revokes them.',
      'In Settings a tool can also be allowed, asked for or denied. A deny holds in every mode.',
      'From a terminal, `goosefactory queue list` and `goosefactory queue approve ID` work on the same queue. They must run these themselves: you cannot answer for them.',
    ],
  },
  {
    name: 'extensions',
    about: 'adding tools through MCP servers',
    steps: [
      'An extension is an MCP server that gives you tools. Have them open the Extensions page, which lists the built-in ones with a switch each.',
      'Have them choose Add extension and paste `npx -y @modelcontextprotocol/server-filesystem` followed by a folder. They need not install Node.',
      "The extension's own page shows its tools, what they cost in tokens, and what it printed. Test starts it afresh.",
      'Its tools are now in this chat: use one. With `/tool` they can call one themselves, with no model.',
      'Registry searches the official MCP registry. An install from there, or from a link, waits in Decisions and shows its command first. Keys belong in variables, which are stored as secrets, and never in arguments.',
    ],
  },
  {
    name: 'project-context',
    about: 'hints, ignore files, skills and memory',
    steps: [
      'You read `AGENTS.md` and `.goosehints` at the start of each turn, from the root of the repository down to the working folder. Ask how the project is built and tested, and offer to write that into one.',
      "In such a file, `@docs/style.md` pulls in another. A subfolder's own hints join once a tool touches that folder.",
      'A `.gooseignore`, in the syntax of `.gitignore`, keeps your tools from files. Without one, `.env`, `.env.*`, `secrets.*` and what git ignores are closed. Only they can write it. It guards against slips: a shell command can still get round it.',
      'A skill is a folder such as `.agents/skills/release` with a `SKILL.md`, whose front matter has a name and a description. You see only those until you load it. Offer to write one for a chore of theirs.',
      'With the Memory extension on, you keep what they ask you to remember, for this folder or for all.',
    ],
  },
  {
    name: 'recipes',
    about: 'jobs to run again, and schedules',
    steps: [
      'A recipe is a YAML file with a title, a description, a prompt and parameters. Ask for a job that they repeat.',
      'Write it to `.goose/recipes/NAME.yaml`. Use `{{ topic }}` in its prompt, and list it under `parameters` with `key`, `description`, `input_type: string` and `requirement: required`.',
      'Have them type `/NAME` in the message box. It opens a new chat, and a new or changed recipe first shows what it will run.',
      'Make a recipe, in the menu of a chat, drafts one from that chat. The Recipes page edits them and copies them as links.',
      'A recipe can run on a schedule: offer to create one. A run that needs approval waits in Decisions, and one that was missed during sleep is made up once.',
    ],
  },
  {
    name: 'factory',
    about: 'turning an API into a tested, deployed MCP server',
    steps: [
      'The factory takes the description of an API, such as an OpenAPI file, and builds an MCP server. Have them open the Board and run its example, or drop a description on it.',
      'Its card passes Intake, Scaffolding, Building and Testing by itself. Opening the card shows the code and the test results.',
      'At Review a gate waits in Decisions. Approving deploys the build to Staging. Rejecting sends it back to Building with their reason.',
      'Two more gates lead to Production and Published. An approval holds only for the build that it showed.',
      "The Servers page has each server's address, credentials and health. Use in chat adds it as an extension.",
    ],
  },
];
