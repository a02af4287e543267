import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { mexicoAlone } from '../mx/home.ts';
import { Client, until } from '../support/client.ts';
import { portico, start, temporaryDirectory } from '../support/command.ts';
import { fault, returning, startGateway } from '../support/gateway.ts';
import { documents, list, Mexico, type Carrier } from '../support/mexico.ts';

const KEPT = '5510000007';

/** What a correct carrier answers. It will not give up one number. */
function answerTo(call, code: string) {
  const { type, PortID, Numbers } = call;
  if (type === '1201') return ['1202', { PortID, Numbers, DIDAResponse: 'Y' }];
  if (type === '1003' && Numbers.NumberRange[0].NumberFrom === KEPT)
    return ['1004', { PortID, DIDAResponse: 'N', ReasonCode: 'R001', ...documents(PortID, '1004', 'F') }];
  if (type === '1003') return ['1004', { PortID, Numbers, DIDAResponse: 'Y' }];
  if (type === '1005' && call.RIDA === code) return ['1006', { PortID, PortExecDate: call.DeadlineToExecutePort }];
  if (type === '4002') return ['4003', { PortID, RIDAResponse: 'Y' }];
  if (type === '8102') return ['8103', { PortID, CRResponse: 'Y' }];
}

/** A sandbox in which one participant has a gateway, and a system behind it. */
async function carrierUnderTest(name: string, answer = answerTo) {
  const hub = await Mexico.start(mexicoAlone);
  const carrier: Carrier = hub[name];
  const gateway = await startGateway();
  gateway.answer = async (call) => {
    const reply = answer(call, carrier.code);
    if (reply) await carrier.call('POST', `/mx/messages/${reply[0]}`, reply[1]);
    return returning('success');
  };
  const { participants } = await hub.admin.get('/mx/participants');
  const gateways = { default: { url: gateway.url, userId: 'hub', password: 'made-up' } };
  const participant = participants.find(({ code }) => code === carrier.code);
  await hub.admin.ok('PUT', `/mx/participants/${carrier.code}`, { ...participant, gateways });

  const out = await temporaryDirectory();
  const read = (type: string) => readFile(join(out, `certification-${carrier.code}.${type}`), 'utf8');
  const args = ['mx', 'certify', carrier.code, '--out', out];
  async function certify(...options: string[]) {
    const run = await portico([...args, ...options], envOf(hub.admin));
    expect(run.stderr).toBe('');
    return { ...run, report: JSON.parse(await read('json')), html: await read('html') };
  }
  return { hub, carrier, gateway, certify, args, read };
}

const envOf = ({ url, secret }: Client) => ({ PORTICO_URL: url, PORTICO_TOKEN: secret });
const withResult = (report, wanted: string) => report.scenarios.filter(({ result }) => result === wanted);

describe('portico mx certify', () => {
  it('passes a correct carrier in every role, twice, and leaves the plan and its numbers as they were', async () => {
    const { hub, carrier, gateway, certify } = await carrierUnderTest('ajolote');
    await hub.admin.ok('PUT', '/sandbox/mx/reviewer', { verdict: 'overturn' });
    const plan = await hub.admin.get('/mx/plan');

    const { code, stdout, report, html } = await certify('--recipient', 'prompt', '--reject', KEPT);

    expect(report.counts, stdout).toEqual({ passed: 11, failed: 0, skipped: 0 });
    expect(code).toBe(0);
    expect([...new Set(gateway.received.map(({ type }) => type))].sort().join(' ')).toBe(
      '1002 1003 1005 1007 1091 1092 1201 2004 3002 4002 4004 8102 8202',
    );
    expect(gateway.received.find(({ type }) => type === '1003').attachments).toHaveLength(3);
    expect(report.scenarios[1].messages.map(({ messageId, from }) => `${from} ${messageId}`).join()).toBe(
      '999 1001,hub 1002,hub 1003,061 1004,hub 1005,999 1006,hub 1007,999 3001,hub 3002',
    );
    expect(html).toContain('061 passed');
    expect(await hub.admin.get('/mx/plan')).toEqual(plan);
    expect(await carrier.get('/mx/numbers/5510099999')).toMatchObject({ ida: '061', ported: false });
    expect(await hub.admin.get('/sandbox/mx/simulators')).toMatchObject({ reviewer: 'overturn' });

    expect((await certify()).report.counts).toEqual({ passed: 8, failed: 0, skipped: 3 });
    expect((await hub.admin.get('/mx/participants')).participants).toHaveLength(8);
  });

  it.each([
    ['nopal', { passed: 10, skipped: 1 }],
    ['cenote', { passed: 9, skipped: 1 }],
    ['colibri', { passed: 7, skipped: 1 }],
    // It has no numbers, so the counterpart borrows another provider's.
    ['jaguar', { passed: 6, skipped: 5 }],
  ])('plays what fits %s', async (name, counts) => {
    const { certify } = await carrierUnderTest(name);
    const { report, stdout } = await certify('--recipient', 'prompt');
    expect(report.counts, stdout).toEqual({ ...counts, failed: 0 });
  });

  it("waits for the carrier's own 1001 when told to", async () => {
    const { hub, carrier, args, read } = await carrierUnderTest('jaguar');
    const data = await temporaryDirectory();
    await writeFile(join(data, 'endpoint.json'), JSON.stringify({ url: hub.admin.url, adminToken: hub.admin.secret }));
    const running = start([...args, '--data', data, '--recipient', 'wait']);
    const asked = /1001 for (\d+),.* PIN is (\d+)\. The hub's time is (\S+)\./;
    const [, number, Pin, now] = await until(() => asked.exec(running.output()), 'the instruction');
    hub.now = now;
    await hub.accepted(carrier, '1001', hub.request(carrier, number, { Pin }));
    await until(() => running.child.exitCode !== null, 'the end of the run');
    expect(JSON.parse(await read('json')).counts, running.output()).toEqual({ passed: 6, failed: 0, skipped: 5 });
  });

  it('fails a gateway that is down, with the cause', async () => {
    const { gateway, certify } = await carrierUnderTest('ajolote');
    await gateway.stop();
    const { code, report } = await certify();
    expect([code, report.result, report.counts.passed]).toEqual([1, 'failed', 0]);
    for (const { came } of withResult(report, 'failed')) expect(came).toContain('ECONNREFUSED');
    expect(report.scenarios[0].expected).toContain('"success" to the 1201');
  });

  it("fails a SOAP fault, and keeps the gateway's words as text", async () => {
    const { gateway, certify } = await carrierUnderTest('ajolote');
    gateway.answer = async () => fault('&lt;b>Sin servicio\u009b2J');
    const { code, stdout, report, html } = await certify();
    expect([code, report.counts.passed]).toEqual([1, 0]);
    expect(stdout).toContain('Came: SOAP fault: <b>Sin servicio 2J');
    expect(html).toContain('&#60;b&#62;Sin servicio');
    expect(html).not.toContain('<b>');
  });

  it('fails a system that acknowledges and never answers', async () => {
    const { certify } = await carrierUnderTest('ajolote', () => undefined);
    const { code, report } = await certify('--timeout', '1');
    expect(code).toBe(1);
    expect(report.scenarios[0]).toMatchObject({
      expected: 'A valid 1202 in answer to the 1201, within 1 s.',
      came: 'The gateway acknowledged the 1201, and no 1202 came.',
    });
  });

  it('fails answers with the wrong numbers or a malformed field, and passes the rest', async () => {
    const { certify } = await carrierUnderTest('ajolote', (call, code) => {
      if (call.type === '1201') return ['1202', { PortID: call.PortID, DIDAResponse: 'Y', ...list('5510000001') }];
      return call.type === '8102' ? ['8103', { PortID: call.PortID, CRResponse: 'yes' }] : answerTo(call, code);
    });
    const { code, report } = await certify('--timeout', '3');
    expect([code, report.counts.passed]).toEqual([1, 4]);
    expect(withResult(report, 'failed').map(({ came }) => came)).toEqual([
      expect.stringContaining('A 1202, which got a 9999: E109 NUMBERS_DIFFER'),
      expect.stringContaining('could not read a message: CRResponse'),
    ]);
  });

  it('says why it will not start', async () => {
    const { hub } = await carrierUnderTest('ajolote');
    const live = await mexicoAlone.startHub();
    onTestFinished(() => live.close());
    const out = await temporaryDirectory();
    for (const [admin, args, why] of [
      [new Client(live.url, live.adminToken), ['061'], 'not a sandbox'],
      [hub.admin, ['202'], '202 has no gateway'],
      [hub.admin, ['777'], 'No participant has the code 777'],
      [hub.admin, ['061', '--numbers', '5520000001'], 'served by 202, not by 061'],
    ] as const) {
      const run = await portico(['mx', 'certify', ...args, '--out', out], envOf(admin));
      expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining(why) });
    }
    expect((await hub.admin.get('/mx/participants')).participants).toHaveLength(6);
  });
});
