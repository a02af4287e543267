import { readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { alone } from '../support/alone.ts';
import { Client, until } from '../support/client.ts';
import { portico, start, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { characteristic, documentOf, scriptedServer } from './scripted-server.ts';

const home = alone(embeddedHome, 'spdc');

// TS 35.207, test set 1. The hub is given OPc, and the command OP.
const [K, OP, OPC] = [
  '465b5ce8b199b49faa5f0a2ee238a6bc',
  'cdc202d5123e20f62b6d676ac72cb318',
  'cd63cb71954a9f4e48a5994e37a02baf',
];
const [IMSI, NUMBER] = ['001010000000001', '447700900001'];
const SIM = ['--imsi', IMSI, '--k', K, '--op', OP];

describe('portico spdc fetch', () => {
  let hub, admin;
  const fetch = (...args) => portico(['spdc', 'fetch', '--data', hub.data, ...args]);

  beforeAll(async () => {
    hub = await home.startHub({ clock: '2026-03-03T09:00:00Z' });
    admin = new Client(hub.url, hub.adminToken);
    const cellular = { header: 'x-msisdn', gateways: ['127.0.0.1'] };
    await admin.ok('PATCH', '/spdc/tenants/default', { cellular, smsPerHour: 100 });
    await admin.ok('PUT', `/spdc/subscribers/${IMSI}`, { msisdn: NUMBER, sim: { k: K, opc: OPC } });
    await admin.ok('PUT', '/spdc/apps/ap2002', characteristic('APPLICATION', { Number: '{{msisdn}}' }));
  });
  afterAll(() => hub.close());

  it('prints the document, tells of each exchange, and carries on from its state', async () => {
    const state = join(await temporaryDirectory(), 'phone.json');
    const first = await fetch(...SIM, '--sqn', '5000', '--state', state);
    expect(first).toMatchObject({ code: 0, stdout: expect.stringMatching(/^<\?xml.*value="\+447700900001"/s) });
    expect(first.stderr).toMatch(/challenge\n.*sequence number.*\n.*200 document\n127.0.0.1: settings for ap2002/);
    expect(JSON.parse(await readFile(state, 'utf8')).sqn).toBeGreaterThan(5000);
    expect((await stat(state)).mode & 0o077).toBe(0);

    const second = await fetch(...SIM, '--state', state, '--json');
    const [{ kind, token }] = JSON.parse(second.stdout);
    expect(kind).toBe('unchanged');
    expect(second.stderr).toMatch(/^GET \S+token=\*\*\* -> 200 document\n/);
    expect(second.stderr).not.toContain(token);
  });

  it.each([
    ["reads the sandbox's inbox", ['--msisdn', `+${NUMBER}`]],
    ['reads the inbox that it is told to', ['--imsi', IMSI, '--inbox', NUMBER, '--sms-port', '0']],
    ['plays the packet gateway', ['--gateway-header', `X-MSISDN: ${NUMBER}`]],
  ])('%s', async (_, args) =>
    expect(await fetch(...args)).toMatchObject({ code: 0, stdout: expect.stringContaining('ap2002') }),
  );

  it('asks for the password when it has only an address, and again after a slip', async () => {
    const server = ['--url', hub.spdcUrl, '--ca', hub.caFile, '--host', 'config.test'];
    const { child, output } = start(['spdc', 'fetch', ...server, '--imsi', IMSI, '--sms-port', '0']);
    await until(() => output().includes('Type the SMS password'), 'the prompt');
    const { messages } = await admin.get(`/sandbox/sms?to=${NUMBER}`);
    child.stdin.write(`slip\n${/\d{6}/.exec(messages.at(-1).text)[0]}\n`);
    await until(() => child.exitCode !== null && output().includes('</wap'), 'the document');
    expect(child.exitCode).toBe(0);
    expect(output()).toMatch(/https:\/\/config.test.*-> 511\nThat was refused/);
  });

  it.each([
    [['--imsi', '001019999999999'], 'answered 403'],
    [['--imsi', IMSI, '--otp', 'wrong'], 'answered 511: the password is wrong'],
    [['--imsi', IMSI, '--k', K, '--opc', OP], 'The SIM rejects the challenge'],
    [[...SIM, '--param', 'vers=x'], 'answered 400'],
    [['--imsi', IMSI, '--k', K], 'A SIM needs'],
    [['--k', 'abc'], '32 hexadecimal digits'],
    [['--issued-otp', 'abc'], 'give --device-type'],
    [['--url', 'http://127.0.0.1:9'], 'must be an https:// URL'],
  ])('fails with %j: %s', async (args, cause) =>
    expect(await fetch(...args)).toEqual({ code: 1, stdout: '', stderr: expect.stringContaining(cause) }),
  );

  it('gives a refusal as JSON too', async () => {
    const { code, stdout } = await fetch('--imsi', '001019999999999', '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toEqual([{ server: '127.0.0.1', status: 403, cause: expect.any(String) }]);
  });

  it('has no server of its own to call', async () =>
    expect(await portico(['spdc', 'fetch', ...SIM])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Say which server'),
    }));

  it('leaves alone a file that is not its state', async () => {
    const file = join(await temporaryDirectory(), 'notes.json');
    await writeFile(file, '{"mine":true}');
    expect((await fetch(...SIM, '--state', file)).stderr).toMatch("is not a handset's state");
    expect(await readFile(file, 'utf8')).toBe('{"mine":true}');
  });

  it('prints what it has, and fails, when an additional server refuses', async () => {
    const access = characteristic('ACCESS-CONTROL', {}, characteristic('SERVER', { fqdn: 'wifi.test' }));
    const { url, ca } = await scriptedServer(documentOf(1, access), { status: 403 });
    const file = join(await temporaryDirectory(), 'ca.pem');
    await writeFile(file, ca);
    const { code, stdout } = await portico([
      'spdc',
      'fetch',
      '--url',
      url,
      '--ca',
      file,
      '--alias',
      'wifi.test',
      '--json',
    ]);
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([{ kind: 'full' }, { server: 'wifi.test', status: 403 }]);
  });
});

it('portico demo spdc configures a phone and a tablet, triggers the phone, and turns it off', async () => {
  const { code, stdout } = await portico(['demo', 'spdc', '--exit']);
  expect(code).toBe(0);
  const results = [...stdout.matchAll(/Result: (\w+)/g)].map(([, result]) => result);
  expect(results).toEqual(['settings', 'unchanged', 'settings', 'settings', 'disabled']);
  expect(stdout).toMatch(/port 37273: 001010000000001-rcscfg.*value="102400".*Proved by EAP-AKA/s);
});
