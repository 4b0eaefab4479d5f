import * as z from 'zod';

export const MAX_SHARED_MEGABYTES = 50;

export const ChatShare = z
  .object({
    link: z.string().nullable().meta({ description: 'Null for a chat too long for a link.' }),
    fileName: z.string(),
    file: z.string().meta({ description: "In Goose's export format, which both programs open." }),
  })
  .meta({ id: 'ChatShare' });
export type ChatShare = z.infer<typeof ChatShare>;

export const SharedChatSource = z
  .union([
    z.object({ link: z.string() }),
    z.object({ name: z.string().max(255), text: z.string() }),
  ])
  .meta({ id: 'SharedChatSource' });
export type SharedChatSource = z.infer<typeof SharedChatSource>;

export const SharedChatPreview = z
  .object({
    title: z.string(),
    messages: z.number(),
    toolCalls: z.number(),
    damaged: z.number().meta({ description: 'How many messages cannot be read.' }),
    opening: z.string().meta({ description: 'The start of its first message.' }),
  })
  .meta({ id: 'SharedChatPreview' });
export type SharedChatPreview = z.infer<typeof SharedChatPreview>;
