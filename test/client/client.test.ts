import { existsSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { Talk } from '../mail/talk.ts';
import { createClient, ProblemError, unwrap } from '../../client/client.ts';
import { startSandbox, type Sandbox } from '../../client/sandbox.ts';

const numbers = [
  { from: '5550000000', to: '5550009999' },
  { from: '5550010000', to: '5550019999', service: 'fixed' as const },
  { from: '8001230000', to: '8001239999', service: 'non-geographic' as const },
];

let sandbox: Sandbox<'101' | '202', 'GBVF', '071', 'ALFA', '00011', 'heron'>;
beforeAll(async () => {
  sandbox = await startSandbox({
    mx: { '101': { name: 'Donor', kind: 'intermodal', numbers, simulate: {} }, '202': { name: 'Us', kind: 'mobile' } },
    pt: {
      '071': { name: 'Tejo', kind: 'provider', numbers: [{ from: '210000000', to: '210009999', service: 'fixed' }] },
    },
    se: { ALFA: { name: 'Alfa', kind: 'PTO', numbers: [{ from: '46701000000', to: '46701009999' }] } },
    pl: { '00011': { name: 'Wisła', kind: 'operator', numbers: [{ from: '601000000', to: '601009999' }] } },
    uk: { heron: { name: 'Heron' } },
    de: { D901: { name: 'Amsel', numbers: [{ from: '3023125000', to: '3023125999' }] } },
    devices: { GBVF: { id: '234/PLMN/001500', kind: 'cno' } },
  });
});
afterAll(() => sandbox.close());

const lookUp = (number: string) =>
  unwrap(sandbox.mx['202'].client.GET('/mx/numbers/{number}', { params: { path: { number } } }));

describe('the client', () => {
  it("throws the hub's problem, with the field at fault", async () => {
    const error = await lookUp('555').catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ProblemError);
    expect(error).toMatchObject({ status: 400, message: error.problem.detail, problem: { field: 'number' } });
  });

  it("makes a problem of a proxy's refusal", async () => {
    const fetch = async () => new Response('<h1>Busy</h1>', { status: 502, statusText: 'Bad Gateway' });
    await expect(unwrap(createClient({ url: sandbox.url, fetch }).GET('/health'))).rejects.toMatchObject({
      status: 502,
      message: 'The hub answered 502 Bad Gateway.',
    });
  });

  it("addresses each country as one of the sandbox's parties", async () => {
    const of = (number: string) => ({ params: { path: { number } } });
    const [tejo, alfa] = [sandbox.pt['071'].client, sandbox.se.ALFA.client];
    expect(await unwrap(tejo.GET('/pt/numbers/{number}', of('210000005')))).toMatchObject({
      ida: '071',
      kind: 'fixed',
    });
    expect(await unwrap(sandbox.uk.heron.client.GET('/uk/sections'))).toMatchObject({ sections: [] });
    const params = { path: { number: '3023125001' } };
    expect(await unwrap(sandbox.de.D901.client.GET('/de/numbers/{number}', { params }))).toMatchObject({ ida: 'D901' });
    const wisla = sandbox.pl['00011'].client;
    expect(await unwrap(wisla.GET('/pl/numbers/{number}', of('601000005')))).toMatchObject({ ida: '00011', kind: '7' });
    expect(await unwrap(alfa.GET('/se/numbers/{number}', of('46701000005')))).toMatchObject({
      ida: 'ALFA',
      kind: 'mobile',
    });
    expect(await unwrap(alfa.POST('/se/messages/P10', { body: { messageId: '20261' } }))).toMatchObject({
      verdict: 'accepted',
    });
  });

  it('sends and reads XML as it is', async () => {
    const body =
      '<characteristic type="APPLICATION"><parm name="AppID" value="ap2001"/><parm name="A" value="ñ"/></characteristic>';
    const params = { path: { appId: 'ap2001' } };
    await unwrap(sandbox.admin.PUT('/spdc/apps/{appId}', { params, body }));
    expect(await unwrap(sandbox.admin.GET('/spdc/apps/{appId}', { params, parseAs: 'text' }))).toBe(body);
  });

  it("sends a file's bytes to a path with slashes", async () => {
    const { client } = sandbox.devices.GBVF;
    const body = new Uint8Array([0xff, 0xfe, 0x31, 0]);
    const params = { path: { path: 'PRIVATE/GBVF/UPLOAD/GBV00001.UPD' } };
    const { data, response } = await client.PUT('/devices/files/{path}', { params, body });
    expect(response.url).toContain(params.path.path);
    const kept = { params: { path: { id: data.job, part: 'file' } }, parseAs: 'arrayBuffer' } as const;
    expect(new Uint8Array(await unwrap(client.GET('/devices/uploads/{id}/{part}', kept)))).toEqual(body);
  });
});

describe('the OpenAPI document', () => {
  it('says which bodies are required, what is not JSON, and where to poll', async () => {
    const { paths } = await unwrap(sandbox.admin.GET('/openapi.json'));
    expect(paths['/mx/messages/1001'].post.requestBody.required).toBe(true);
    expect(paths['/sandbox/clock'].post.requestBody.required).toBe(false);
    expect(paths['/devices/files/{path}'].put.requestBody.content).toEqual({
      'application/octet-stream': { schema: { type: 'string', format: 'binary' } },
    });
    expect(paths['/mx/report'].get.responses[200].content['text/csv']).toEqual({ schema: { type: 'string' } });
    expect(paths['/mx/files/{name}'].get.responses[302].content).toBeUndefined();
    const early = paths['/sandbox/clock'].post.responses[202];
    expect([Object.keys(early.headers), early.content['application/json'].schema.required]).toEqual([
      ['Location'],
      undefined,
    ]);
  });
});

describe('a sandbox', () => {
  it("has a plan of its participants' numbers", async () => {
    const found = await Promise.all(numbers.map(({ from }) => lookUp(from)));
    expect(found.map(({ ida, kind }) => `${ida} ${kind}`)).toEqual(['101 cpp', '101 fixed', '101 non-geographic']);
  });

  it('plays the donor, shows the PIN and moves its clock', async () => {
    const number = '5550001234';
    const params = { path: { code: '202' } };
    await unwrap(sandbox.admin.PUT('/sandbox/mx/simulators/{code}', { params, body: {} }));
    const body = { numbers: [{ from: number, to: number }] };
    await unwrap(sandbox.admin.POST('/sandbox/mx/participants/{code}/ports', { params, body }));
    await unwrap(sandbox.admin.POST('/mx/ivr/pin-requests', { body: { number: '5550010001' } }));
    expect((await sandbox.sms('5550010001'))[0].text).toMatch(/\d{4}/);
    expect(await sandbox.moveClock({ hours: 1, minutes: 30 })).toEqual(new Date('2026-03-03T12:30:00-06:00'));
    await sandbox.moveClock('2026-03-04T02:00:00-06:00');
    expect(await sandbox.now()).toEqual(new Date('2026-03-04T08:00:00Z'));
    expect(await lookUp(number)).toMatchObject({ ida: '202', ported: true });
  });

  it('refuses a time that has no offset, or is past', async () => {
    await expect(sandbox.moveClock('2026-04-01T10:00')).rejects.toThrow('is not an instant with an offset');
    await expect(sandbox.moveClock({ days: -1 })).rejects.toThrow('only moves forward');
  });

  it('says why numbers make no plan', async () => {
    const both = { name: 'Twice', kind: 'mobile' as const, numbers: [numbers[0], numbers[0]] };
    await expect(startSandbox({ mx: { '101': both } })).rejects.toThrow('overlaps');
  });

  it('makes mailboxes, and tells their ports', async () => {
    const other = await startSandbox({ mail: { 'noc@example.org': {} } });
    onTestFinished(other.close);
    await (await Talk.open(other.imapPort)).ok(`LOGIN noc@example.org ${other.mail['noc@example.org'].secret}`);
    expect(await (await Talk.open(other.pop3Port)).ask('NOOP')).toBe('-ERR Log in first.');
  });

  it('runs beside another, and leaves nothing when it is closed', async () => {
    const other = await startSandbox({ clock: new Date('2030-01-01T00:00:00Z') });
    expect((await other.now()).getUTCFullYear()).toBe(2030);
    await Promise.all([other.close(), other.close()]);
    expect(existsSync(other.caFile)).toBe(false);
    await expect(other.now()).rejects.toThrow('fetch failed');
  });
});
