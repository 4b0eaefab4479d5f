import type { TestCheck, TestReport } from '../../../contracts/evidence.ts';
import type { PipelineConfig } from '../../../contracts/pipeline.ts';
import { AppError } from '../../base/errors.ts';
import { listToolsOf } from '../servers/calls.ts';
import { startListening } from '../servers/server-process.ts';
import type { Bench, BuildUnderTest, LiveAccess } from './bench.ts';

export async function testBuild(
  bench: Bench,
  { folder: cwd }: BuildUnderTest,
): Promise<TestReport> {
  const began = performance.now();
  const launch = {
    args: ['dist/server.mjs', '--http', '0'],
    cwd,
    variables: { MCP_AUTH_TOKEN: 'test' },
  };
  const { child, origin } = await startListening(bench.children, launch);
  using server = { origin, token: 'test', [Symbol.dispose]: child.end };
  const tools = await listToolsOf(server, bench.signal);
  const status = tools.length > 0 ? 'passed' : 'failed';
  const checks: TestCheck[] = [{ name: 'It lists tools', status }];
  const passed = Number(status === 'passed');
  return {
    results: { total: 1, passed, failed: 1 - passed, skipped: 0, coveragePercent: 0 },
    layers: [
      {
        name: 'protocol',
        title: 'Protocol',
        status,
        durationMs: performance.now() - began,
        checks,
      },
    ],
  };
}

export function auditServer(
  _bench: Bench,
  _config: PipelineConfig,
  _live: LiveAccess,
): Promise<TestReport> {
  throw new AppError('BAD_REQUEST', 'This version cannot audit a server.');
}
