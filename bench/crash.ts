// Usage: crash.ts [KILLS] [SEED]. It fails if anything is lost, doubled or left running.
import { crashes } from '../e2e/support/crashes.ts';

const [kills = 1000, seed = 1] = process.argv.slice(2).map(Number);
const onKill = (count) => count % 50 === 0 && console.error(`${count} kills`);
console.log({ seed, ...(await crashes({ kills, seed, onKill })) });
