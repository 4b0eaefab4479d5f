// A large built-in whose code loads at its first use, and not at the start of every chat.
import type { BuiltIn, BuiltInPrompt, BuiltInResource, BuiltInTool } from './built-in.ts';

/** What is left of a built-in in JSON. */
export interface Listing extends Pick<BuiltIn, 'instructions' | 'bareNames'> {
  tools: Omit<BuiltInTool, 'run' | 'preview'>[];
  prompts: Omit<BuiltInPrompt, 'write'>[];
  resources: Omit<BuiltInResource, 'read'>[];
}

export function deferred(listing: Listing, load: () => Promise<BuiltIn>): BuiltIn {
  let loading: Promise<BuiltIn> | undefined;
  async function real<Part>(
    partsOf: (builtIn: BuiltIn) => readonly Part[] | undefined,
    index: number,
  ): Promise<Part> {
    const part = partsOf(await (loading ??= load()))?.[index];
    if (!part) throw new Error('The listing is out of date. Run `npm run generate`.');
    return part;
  }
  return {
    ...listing,
    tools: listing.tools.map((tool, index) => ({
      ...tool,
      run: async (...args) => (await real(({ tools }) => tools, index)).run(...args),
      preview: async (...args) => (await real(({ tools }) => tools, index)).preview?.(...args),
    })),
    prompts: listing.prompts.map((prompt, index) => ({
      ...prompt,
      write: async (...args) => (await real(({ prompts }) => prompts, index)).write(...args),
    })),
    resources: listing.resources.map((resource, index) => ({
      ...resource,
      read: async (...args) => (await real(({ resources }) => resources, index)).read(...args),
    })),
  };
}
