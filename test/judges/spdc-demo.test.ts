import { expect, it } from 'vitest';
import { until } from '../support/client.ts';
import { start, temporaryDirectory } from '../support/command.ts';
import { run } from './run.ts';

it('curl is configured by the commands that portico demo spdc prints', async () => {
  const demo = start(['demo', 'spdc']);
  await until(() => demo.child.exitCode !== null || demo.output().includes('Ctrl-C'), 'the demo');
  const script = [
    `export TMPDIR='${await temporaryDirectory()}'`,
    'curl() { command curl -sS --fail --noproxy 127.0.0.1 "$@"; }',
    /^ {2}ADMIN=.*?\n\n/ms.exec(demo.output())[0],
  ];
  expect(await run('sh', ['-ec', script.join('\n')])).toContain('value="tel:+447700900001"');
  expect(await demo.stop('SIGINT')).toBe(0);
});
