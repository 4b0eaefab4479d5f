import * as z from 'zod';
import { JsonObject } from './common.ts';
import { Tool } from './tool.ts';

/** Which of a call's apps. */
export const AppChoice = z.object({
  block: z.number().int().min(0).optional().meta({
    description: "The index of an embedded page in the result. Without it, the tool's own app.",
  }),
});
export type AppChoice = z.infer<typeof AppChoice>;

export const AppPageRequest = AppChoice.extend({
  theme: z.enum(['light', 'dark']),
  accentColor: z.string().regex(/^#[\da-f]{6}$/i),
});
export type AppPageRequest = z.infer<typeof AppPageRequest>;

export const AppPage = z
  .object({
    url: z.string().meta({ description: 'It can be loaded once, within five minutes.' }),
    readyOn: z.enum(['initialized', 'factory_modal_ready', 'load']),
    /** The address of a page that is on the web. */
    externalUrl: z.string().optional(),
    tool: Tool.optional(),
    preferredHeight: z.number().optional(),
    renderData: JsonObject.optional(),
  })
  .meta({ id: 'AppPage' });
export type AppPage = z.infer<typeof AppPage>;

/** What the frame around an app sends the window. An app cannot write `byPerson`. */
export type RelayMessage =
  { relay: 'message'; data: unknown; byPerson: boolean } | { relay: 'loaded' };
