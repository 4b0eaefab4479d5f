import { type ReactNode, useEffect, useState } from 'react';
import { sendMessage } from '../../client/generated/index.ts';
import type { Chat } from '../../contracts/chat.ts';
import { readLocal, writeLocal } from '../lib/preferences.ts';
import { useSelected } from '../lib/store.ts';
import { useAction } from '../lib/use-action.ts';
import { Markdown } from '../markdown/markdown.tsx';
import { ErrorNote } from '../ui/states.tsx';
import { useConversation } from './conversation.ts';

/** In Goose's recipes, an activity that begins like this is a word to the person. */
const NOTE = /^message:\s*/i;

const keyOf = (chatId: string): string => `starters.${chatId}`;

export function offerStarters(chatId: string, questions: string[]): void {
  writeLocal(keyOf(chatId), questions);
}

function startersOf(chatId: string): string[] {
  const saved = readLocal(keyOf(chatId));
  return Array.isArray(saved) ? saved.map(String) : [];
}

/** A server's questions or a recipe's activities, each sent with one click, while a chat is young. */
export function Starters({ chat: { id: chatId, recipe, status } }: { chat: Chat }): ReactNode {
  const [starters] = useState(() => startersOf(chatId));
  const isYoung = useSelected(
    useConversation().messages,
    (messages) => !messages.some(({ role, position }) => role === 'user' && position > 1),
  );
  const isEmpty = useSelected(useConversation().messages, (messages) => messages.length === 0);
  const action = useAction();
  useEffect(() => {
    if (!isEmpty) writeLocal(keyOf(chatId), null);
  }, [chatId, isEmpty]);
  const activities = isYoung && status === 'idle' ? (recipe?.activities ?? []) : [];
  const questions = [
    ...(isEmpty ? starters : []),
    ...activities.filter((text) => !NOTE.test(text)),
  ];
  const notes = activities.filter((text) => NOTE.test(text)).map((text) => text.replace(NOTE, ''));
  const intro = isEmpty && recipe && (notes.join('\n\n') || recipe.description);
  if (!intro && questions.length === 0) return null;
  return (
    <div
      role="group"
      aria-label="Starter questions"
      className="mx-auto flex w-full max-w-3xl flex-col items-start gap-1.5 px-5 pb-3"
    >
      {intro && <Markdown text={intro} />}
      {questions.length > 0 && <p className="text-xs text-muted">Try asking</p>}
      {questions.map((text) => (
        <button
          key={text}
          type="button"
          className="rounded-lg border bg-raised px-3 py-1.5 text-left wrap-anywhere shadow-card hover:bg-sunken"
          onClick={() => action.run(() => sendMessage({ path: { chatId }, body: { text } }))}
        >
          {text}
        </button>
      ))}
      {action.error && <ErrorNote>{action.error}</ErrorNote>}
    </div>
  );
}
