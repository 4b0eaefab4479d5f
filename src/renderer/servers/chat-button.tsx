import { MessageSquare } from 'lucide-react';
import type { ReactNode } from 'react';
import { chatWithServer } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import { navigate } from '../app/router.ts';
import { offerStarters } from '../chat/starters.tsx';
import { ActionButton } from '../ui/action-button.tsx';

async function openChat(name: string): Promise<void> {
  const { chatId, starterQuestions } = await dataOf(chatWithServer({ path: { name } }));
  offerStarters(chatId, starterQuestions);
  navigate(`/chat/${chatId}`);
}

export function ChatButton({ name }: { name: string }): ReactNode {
  return (
    <ActionButton variant="primary" icon={MessageSquare} run={() => openChat(name)}>
      Use in chat
    </ActionButton>
  );
}
