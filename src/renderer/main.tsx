import { createRoot } from 'react-dom/client';
import { authorize } from '../client/credentials.ts';
import { client } from '../client/generated/client.gen.ts';
import { credentials, startSession } from './api/session.ts';
import { App } from './app/app.tsx';
import { restCaretWhenIdle } from './app/caret.ts';
import { followTheme } from './app/theme.ts';
import './styles.css';

authorize(client, credentials);
followTheme();
startSession();
restCaretWhenIdle();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
