import useSWR, { type SWRResponse } from 'swr';
import { listTools } from '../../client/generated/index.ts';
import { dataOf } from '../../client/replies.ts';
import type { Tool } from '../../contracts/tool.ts';

/** Waits for extensions that are still starting in that folder. */
export function useTools(cwd: string): SWRResponse<Tool[]> {
  return useSWR(['extensions', 'tools', cwd], () => dataOf(listTools({ query: { cwd } })));
}
