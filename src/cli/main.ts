import { start } from './start/start.ts';

void start();
