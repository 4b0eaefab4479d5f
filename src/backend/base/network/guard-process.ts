// Loaded by `--import` before a built server, whose API's address came from a user.
import { globalAgent as plain } from 'node:http';
import { globalAgent as secure } from 'node:https';
import type { Guard } from './addresses.ts';
import { guardAgent } from './guard.ts';

const guard = JSON.parse(process.env.GOOSEFACTORY_GUARD ?? '{"allowed":[]}') as Guard;
guardAgent(plain, guard);
guardAgent(secure, guard);
