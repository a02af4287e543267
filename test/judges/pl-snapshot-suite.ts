import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { start } from '../pl/suites/start.ts';
import { until } from '../support/client.ts';
import type { Home } from '../support/home.ts';
import { MONDAY, Poland } from '../support/poland.ts';
import { PASSWORD, startVsftpd } from './pl-vsftpd.ts';
import { run } from './run.ts';

const PATH = '/pl/participants/00014';

/** Bug's FTPS server, which the hub is told of. */
async function serverOf(hub: Poland, folders: string[], options = {}) {
  const ftps = await startVsftpd({ ...(await hub.bug.certified()), ...options });
  onTestFinished(() => ftps.close());
  for (const folder of folders) await mkdir(join(ftps.root, folder), { recursive: true });
  const set = (changes = {}) => hub.admin.ok('PUT', `${PATH}/ftps`, { ...ftps.server, ...changes });
  await set();
  return { ...ftps, set, read: (name: string) => readFile(join(ftps.root, name), 'latin1') };
}

const ask = (hub: Poland, snapshot: string) => hub.admin.call('POST', `${PATH}/snapshots`, { snapshot });

async function order(hub: Poland, snapshot: string) {
  const { status, headers, text } = await ask(hub, snapshot);
  expect(status, text).toBe(202);
  return until(async () => {
    const job = await hub.admin.get(headers.get('location'));
    return job.state !== 'running' && job;
  }, 'the snapshot');
}

export function snapshotsArrive(home: Home) {
  it('E24 and X25 arrive at vsftpd with the index last, and an early second order is refused', async () => {
    const hub = await start(home);
    await hub.ported(hub.odra, '601000002', '224100001', '601000001');
    const ftps = await serverOf(hub, ['X25']);

    expect(await order(hub, 'E24-MNP')).toMatchObject({
      state: 'refused',
      detail: expect.stringContaining('no folder E24'),
    });
    expect(await readdir(ftps.root)).toEqual(['X25']);
    await mkdir(join(ftps.root, 'E24'));
    for (const [snapshot, lines] of Object.entries({ 'E24-MNP': 2, 'E24-FNP': 1, X25: 5 }))
      expect(await order(hub, snapshot)).toMatchObject({ state: 'done', result: { files: 1, lines } });

    const names = [
      'E24/MNP/20260303/20260303_0001/20260303_ALL_E24_000001.txt',
      'E24/MNP/20260303/DIRLIST_20260303.xml',
      'E24/FNP/20260303/20260303_0001/20260303_ALL_E24_000001.txt',
      'E24/FNP/20260303/DIRLIST_20260303.xml',
      'X25/20260303_ALL_X25.TXT',
      'X25/DIRLIST_20260303.xml',
    ];
    expect(await ftps.uploads()).toEqual(names);
    const [mobile, e24Index, fixed, , ranges, x25Index] = await Promise.all(names.map(ftps.read));
    expect(mobile).toBe('601000001;00012;00012;00012;C0121\r\n601000002;00012;00012;00012;C0121\r\n');
    expect(fixed).toBe('224100001;00012;00012;00012;C0121\r\n');
    expect(ranges).toMatch(/^224100000;224109999;00011;00011;00011;D;1;2026-03-02\r\n601000000;601099999;00011;/);
    const listed = (input: string) =>
      run('xmllint', ['--xpath', 'concat(count(/dirlist/file), " ", //directory, " ", //name)', '-'], { input });
    expect((await listed(e24Index)).trim()).toBe('1 E24\\MNP\\20260303\\20260303_0001 20260303_ALL_E24_000001.txt');
    expect((await listed(x25Index)).trim()).toBe('1  20260303_ALL_X25.TXT');

    expect(await ask(hub, 'E24-MNP')).toMatchObject({ status: 409, json: { nextDay: '2026-08-30' } });
    expect(await ask(hub, 'X25')).toMatchObject({ status: 409, json: { nextDay: '2026-09-03' } });
    await hub.set({ e24Days: 1 });
    await hub.at('2026-03-03 23:59:59');
    expect((await ask(hub, 'E24-MNP')).status).toBe(409);
    await hub.at('2026-03-04 00:00');
    expect(await order(hub, 'E24-MNP')).toMatchObject({ result: { index: 'E24/MNP/20260304/DIRLIST_20260304.xml' } });
  });
}

export function snapshotFaults(home: Home) {
  it('a failed upload says why, and does not use up the turn', async () => {
    const hub = await start(home);
    const causeOf = async () => (await order(hub, 'X25')).detail;
    expect(await ask(hub, 'X25')).toMatchObject({ status: 409, text: expect.stringContaining('has no FTPS server') });

    const distrustful = await serverOf(hub, ['X25'], { ca: (await hub.odra.certified()).cert });
    expect(await causeOf()).toMatch(/could not be stored: [^:]+$/);
    expect(await distrustful.uploads()).toEqual([]);

    const ftps = await serverOf(hub, ['in/X25']);
    await ftps.set({ password: 'wrong' });
    expect(await causeOf()).toBe('The FTPS server refused TLS, the user or the password (reply 530).');
    await ftps.set({ folder: 'out' });
    expect(await causeOf()).toContain('no folder out');

    await serverOf(hub, ['X25'], await hub.admin.ok('POST', `${PATH}/certificates`, { hosts: ['ftps.example'] }));
    expect(await causeOf()).toContain('does not match');

    await ftps.set({ folder: 'in' });
    expect(await order(hub, 'X25')).toMatchObject({ state: 'done' });
    expect(await ftps.uploads()).toEqual(['in/X25/20260302_ALL_X25.TXT', 'in/X25/DIRLIST_20260302.xml']);
  });

  it('an empty X25 arrives, by implicit TLS', async () => {
    const running = await home.startHub({ clock: MONDAY });
    onTestFinished(() => running.close());
    const hub = new Poland(running);
    hub.bug = await hub.enrol('00014');
    const ftps = await serverOf(hub, ['X25'], { isImplicit: true });
    expect(await order(hub, 'X25')).toMatchObject({ state: 'done', result: { lines: 0 } });
    expect(await ftps.read('X25/20260302_ALL_X25.TXT')).toBe('');
  });

  it("an FTPS server is the administrator's to set, and its password is never shown", async () => {
    const hub = await start(home);
    const server = { host: '127.0.0.1', user: 'cbd', password: PASSWORD };
    const put = (changes: object, path = PATH, who = hub.admin) =>
      who.call('PUT', `${path}/ftps`, { ...server, ...changes });
    expect((await put({}, PATH, hub.bug)).status).toBe(403);
    expect((await hub.bug.call('POST', `${PATH}/snapshots`, { snapshot: 'X25' })).status).toBe(403);
    expect((await put({}, '/pl/participants/00099')).status).toBe(404);
    for (const [field, value] of [
      ['host', 'ftps://127.0.0.1'],
      ['password', 'a\r\nNOOP'],
      ['folder', 'a\n'],
      ['port', 0],
    ])
      expect(await put({ [field]: value })).toMatchObject({ status: 400, json: { field } });

    const shown = { host: '127.0.0.1', user: 'cbd', isImplicit: false };
    expect((await put({})).json).toEqual(shown);
    expect(await hub.admin.get(`${PATH}/snapshots`)).toEqual({ ftps: shown, snapshots: [] });
    const journal = JSON.stringify(await hub.admin.get('/pl/journal/staff'));
    expect([journal.includes('set-ftps'), journal.includes(PASSWORD)]).toEqual([true, false]);
    expect(await hub.admin.ok('DELETE', `${PATH}/ftps`)).toEqual(shown);
    expect((await ask(hub, 'X25')).status).toBe(409);
  });
}

export const streamEqualsE24 = (home: Home) =>
  it('an E24 is what a bystander makes of the E13s and E14s that it was sent', async () => {
    const hub = await start(home);
    const { wisla, odra, warta, bug } = hub;
    const site = await bug.connect();
    // Taken from the mailbox, a message might never reach the site.
    hub.operators = [wisla, odra, warta];
    await hub.ported(odra, '601000001', '601000002', '601000003', '601000004', '601000005');
    await odra.accepted(hub.giveBack(odra, '601000001'));
    await odra.accepted(hub.reroute(odra, '601000002', { 'network-operator': '00013' }));
    await hub.ported(wisla, '601000003');
    await hub.ported(warta, '601000004');
    // Announced, and not yet in force.
    await hub.answer(await warta.accepted(hub.request(warta, '601000006')), 'E06', 'E12', 'E13');
    const told = () => site.messages.filter(({ type }) => type === 'E13' || type === 'E14');
    await until(() => told().length === 10, 'the broadcasts');

    const copy = new Map<string, string>();
    const columns = ['dirnum', 'recipient', 'services-operator', 'network-operator', 'routing-number'];
    for (const message of told().filter((one) => (one['porting-date'] ?? '') <= hub.midnight(0))) {
      if (message['routing-number']) copy.set(message.dirnum, `${columns.map((name) => message[name]).join(';')}\r\n`);
      else copy.delete(message.dirnum);
    }
    const ftps = await serverOf(hub, ['E24']);
    expect(await order(hub, 'E24-MNP')).toMatchObject({ state: 'done', result: { lines: 3 } });
    expect(await ftps.read((await ftps.uploads())[0])).toBe([...copy.values()].sort().join(''));
  });
