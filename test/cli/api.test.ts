import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished, vi } from 'vitest';
import { findEndpoint, sizeOf } from '../../cli/api.ts';
import { temporaryDirectory } from '../support/command.ts';

/** Looks for a hub that made its secrets just now, and then lets some seconds pass. */
async function waitedFor(seconds: number) {
  const data = await temporaryDirectory();
  await mkdir(join(data, 'secrets'));
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() });
  onTestFinished(() => void vi.useRealTimers());
  const found = findEndpoint(data).catch((error: Error) => error.message);
  vi.setSystemTime(Date.now() + seconds * 1000);
  await sleep(150);
  return { data, found };
}

it('waits for a first start that is slow', async () => {
  const { data, found } = await waitedFor(20);
  await writeFile(join(data, 'endpoint.json'), '{"url": "http://127.0.0.1:9"}');
  expect(await found).toEqual({ url: 'http://127.0.0.1:9' });
});

it('gives up on a first start that never ends', async () => {
  expect(await (await waitedFor(40)).found).toContain('No hub is serving');
});

it('tells a folder from what is neither a folder nor a file', async () => {
  await expect(sizeOf(await temporaryDirectory())).rejects.toThrow('is a folder');
  await expect(sizeOf('/dev/null')).rejects.toThrow('is a pipe or a device');
});
