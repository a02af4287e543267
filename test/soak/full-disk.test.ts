import { spawnSync } from 'node:child_process';
import { readdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { until } from '../support/client.ts';
import { portico, serve, serveWithin, start, temporaryDirectory } from '../support/command.ts';
import { Mexico, TUESDAY } from '../support/mexico.ts';

const LIMIT = 1024 * 1024;

/** No file may grow past the limit. It takes no privilege, and a write fails as it does on a full disk. */
const limited = (bytes: number, redirection = '') => [
  ...['sh', '-c', `ulimit -S -f ${bytes / 512} && exec "$@" ${redirection}`],
  'sh',
];

/** False on a system without `prlimit`, where only a restart lifts the limit. */
const lift = (pid: number) => spawnSync('prlimit', ['--pid', String(pid), '--fsize=unlimited:']).status === 0;

async function startLimited(redirection?: string) {
  const data = await temporaryDirectory();
  const running = await serveWithin({ wrapper: limited(LIMIT, redirection) }, data, '--clock', TUESDAY);
  const hub = await new Mexico(running, TUESDAY).populate();
  async function restart() {
    await running.stop('SIGKILL');
    Object.assign(running, await serve(data));
    for (const client of [hub.admin, ...hub.carriers]) client.url = running.url;
  }
  return { data, running, hub, restart, makeRoom: async () => lift(running.child.pid) || restart() };
}

/** Sends PIN requests through both doors, many at once so that they share commits, until enough have failed. */
async function fill(hub: Mexico) {
  const [acknowledged, failed] = [[], []];
  for (let sent = 0; failed.length < 30 && sent < 5000;) {
    const batch = Array.from({ length: 20 }, async (_, index) => {
      const request = hub.pinRequest(String(5510000000 + sent++));
      const answer = await (index % 2
        ? hub.ajolote.soap('2001', request)
        : hub.ajolote.call('POST', '/mx/messages/2001', request));
      if (answer.returned === 'success' || answer.json?.verdict === 'accepted') return acknowledged.push(request);
      expect(answer.status).toBe(500);
      expect(answer.fault ?? answer.json.detail).toContain('It is safe to send this again');
      return failed.push(request);
    });
    await Promise.all(batch);
  }
  expect(acknowledged).not.toEqual([]);
  expect(failed).not.toEqual([]);
  return { acknowledged, failed };
}

const statusesOf = async ({ admin }: Mexico, requests) =>
  new Set(
    await Promise.all(requests.map(async ({ PortID }) => (await admin.call('GET', `/mx/ports/${PortID}`)).status)),
  );

describe.skipIf(process.platform === 'win32')('on a full disk', () => {
  // Now and then the disk fills between a PIN's lease and its end, and that PIN then waits two minutes.
  it(
    'a message is stored or gets an error, reads go on, and with room the hub takes up its work',
    { timeout: 300_000 },
    async () => {
      const { data, running, hub, restart, makeRoom } = await startLimited();
      const { acknowledged, failed } = await fill(hub);
      expect(await statusesOf(hub, acknowledged)).toEqual(new Set([200]));
      expect(await statusesOf(hub, failed)).toEqual(new Set([404]));
      expect(await hub.jaguar.get('/mx/numbers/5510000001')).toMatchObject({ ida: '061' });
      expect(running.output()).toContain('The store could not be written. The disk may be full');

      await makeRoom();
      await Promise.all(failed.map((request) => hub.accepted(hub.ajolote, '2001', request)));
      // The PINs that could not be sent are sent now, by nobody's asking.
      const numbers = [...acknowledged, ...failed].map(({ Numbers }) => Numbers.NumberRange[0].NumberFrom);
      for (const number of numbers) await until(async () => (await hub.pinsSentTo(number)).length > 0, 'a PIN');

      await restart();
      await hub.at();
      for (const number of numbers) expect(await hub.pinsSentTo(number)).toHaveLength(1);
      expect(await statusesOf(hub, [...acknowledged, ...failed])).toEqual(new Set([200]));
      expect(await portico(['verify', '--data', data])).toMatchObject({ code: 0 });
    },
  );

  it('a hub whose log is on that disk lives too, and stops when it is told to', async () => {
    const log = join(await temporaryDirectory(), 'log');
    await writeFile(log, Buffer.alloc(LIMIT));
    const { running, hub } = await startLimited(`>>'${log}' 2>&1`);
    const { acknowledged } = await fill(hub);
    expect(await statusesOf(hub, acknowledged)).toEqual(new Set([200]));
    expect((await stat(log)).size).toBe(LIMIT);
    expect(await running.stop('SIGTERM')).toBe(0);
  });

  it('a document or an upload that does not fit gets an error, and leaves nothing', async () => {
    const { data, hub, makeRoom } = await startLimited();
    const body = Buffer.alloc(2 * LIMIT, '%PDF ');
    const request = hub.companyRequest(hub.quetzal, ['5510000000-5510000009']);
    request.Attachments[0].Content = body.toString('base64');
    const send = () => hub.quetzal.call('POST', '/mx/messages/1001', request);
    async function upload() {
      const { url } = await hub.admin.ok('POST', '/mx/uploads', { bytes: body.length });
      return hub.admin.call('PUT', url, body);
    }
    expect(await send()).toMatchObject({ status: 500 });
    expect(await upload()).toMatchObject({ status: 500, json: { detail: expect.stringContaining('not be stored') } });
    expect(await statusesOf(hub, [request])).toEqual(new Set([404]));
    for (const folder of ['.scratch', 'mx/uploads']) expect(await readdir(join(data, 'files', folder))).toEqual([]);

    await makeRoom();
    expect(await send()).toMatchObject({ json: { verdict: 'accepted' } });
    expect(await upload()).toMatchObject({ status: 200 });
  });

  it('a backup and a restore fail, and leave nothing', async () => {
    const [data, backup, target] = [await temporaryDirectory(), await temporaryDirectory(), await temporaryDirectory()];
    await (await serve(data)).stop('SIGTERM');
    async function fails(args: string[], directory: string) {
      const { child, output } = start(args, { wrapper: limited(4096) });
      expect(await new Promise((resolve) => child.on('close', resolve))).toBe(1);
      expect(output()).toMatch(/^portico: .*too large/i);
      expect(await readdir(directory)).toEqual([]);
    }
    await fails(['backup', backup, '--data', data], backup);
    expect(await portico(['backup', backup, '--data', data])).toMatchObject({ code: 0 });
    await fails(['restore', backup, '--data', target], target);
  });
});
