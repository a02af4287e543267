import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { polandAlone } from '../pl/home.ts';
import { start } from '../pl/suites/start.ts';
import { until } from '../support/client.ts';
import { elementsOf, fieldsIn, packageOf, tag } from '../support/poland-wire.ts';
import { signedByXmlsec, validate, verifyByXmlsec } from './pl-judges.ts';
import { PYTHON, run } from './run.ts';

const ZEEP = join(import.meta.dirname, 'pl_zeep_client.py');
const NUMBER = '601000123';

/** A hub whose operators all have sites. They sign with xmlsec1, and call with zeep. */
async function judged() {
  const hub = await start(polandAlone);
  const folder = await mkdtemp(join(tmpdir(), 'portico-pl-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const path = (name: string) => join(folder, name);
  for (const name of ['ca.pem', 'hub.pem']) await writeFile(path(name), await hub.admin.get(`/pl/${name}`));
  for (const name of ['exx.xsd', 'x01-x02.xsd', 'x15.xsd'])
    await writeFile(path(name), await hub.admin.get(`/pl/schemas/${name}`));
  const sites = new Map();
  for (const operator of hub.operators) {
    sites.set(operator, await operator.connect());
    for (const part of ['cert', 'key']) await writeFile(path(`${operator.code}.${part}`), operator.identity[part]);
  }
  const { plUrl } = await hub.running.listeners();

  const sign = ({ code }, xml: string) => signedByXmlsec(path(`${code}.key`), xml);
  async function call({ code }, packageBody: string, operation = 'PutPackage') {
    const parameters = { recipientId: 99999, ...(operation === 'PutPackage' && { packageKind: 2 }), packageBody };
    const files = ['ca.pem', `${code}.cert`, `${code}.key`].map(path);
    const answer = JSON.parse(
      await run(PYTHON, [ZEEP, plUrl, ...files], { input: JSON.stringify({ operation, parameters }) }),
    );
    expect(answer).toMatchObject({
      envelope: '{http://www.w3.org/2003/05/soap-envelope}Envelope',
      messageId: expect.stringMatching(/^urn:uuid:/),
      relatesTo: answer.messageId,
      action: `http://tempuri.org/IService/${operation}Response`,
    });
    await run('xmllint', ['--noout', '-'], { input: answer.result });
    const { status, reason } = fieldsIn(answer.result);
    return `${status} ${reason}`;
  }
  /** Waits until the hub has delivered such a message, and has noted that. */
  async function arrival(operator, type: string) {
    const message = await until(() => sites.get(operator).messages.find((one) => one.type === type), `an ${type}`);
    const isWaiting = ({ messageId }) => messageId === type.replace('broadcast', 'X15');
    await until(async () => !(await operator.get('/pl/mailbox')).messages.some(isWaiting));
    await hub.at();
    return message;
  }
  /** Has every package that the hub sent judged, and gives their types. */
  async function judgeAll() {
    const calls = [...sites.values()].flatMap((site) => site.calls);
    for (const { type, xml } of calls) {
      await verifyByXmlsec(path('hub.pem'), xml);
      await validate(path({ E: 'exx.xsd', X: 'x01-x02.xsd', b: 'x15.xsd' }[type[0]]), xml);
    }
    return [...new Set(calls.map(({ type }) => type))].sort();
  }
  return { hub, sign, call, arrival, judgeAll };
}

it('zeep and xmlsec1 port a number over mutual TLS, and each kind of package that the hub sends passes xmlsec1 and xmllint', async () => {
  const { hub, sign, call, arrival, judgeAll } = await judged();
  const { wisla, odra, warta, bug } = hub;
  const packed = (number: number, { type, ...fields }) => packageOf(type, hub.day(), number, [fields]);
  const put = async (sender, number: number, message) => call(sender, await sign(sender, packed(number, message)));

  const name = 'Żółć & <Syn> "Łąka"';
  const request = hub.request(odra, NUMBER, { name });
  expect(await call(odra, packed(1, request))).toBe('REJECT 108');
  expect(await call(odra, (await sign(odra, packed(1, request))).replace(NUMBER, '601000124'))).toBe('REJECT 108');
  expect(await call(odra, await sign(warta, packed(1, request)))).toBe('REJECT 108');
  expect(await hub.state(request)).toBeUndefined();

  // The signature does not cover a comment, so the hub must not see one.
  const commented = (await sign(odra, packed(1, request))).replace(NUMBER, '601<!--999-->000123');
  expect(await call(odra, commented)).toBe('ACCEPT 0');
  expect(await arrival(wisla, 'E03')).toMatchObject({ dirnum: NUMBER, name });
  for (const [type, number, receiver] of [
    ['E06', 1, odra],
    ['E12', 2, wisla],
    ['E13', 2, odra],
  ] as const) {
    const [sender, message] = hub.next(type, request);
    expect(await put(sender, number, message)).toBe('ACCEPT 0');
    await arrival(receiver, type);
  }
  for (const operator of hub.operators)
    expect(await arrival(operator, 'E13')).toMatchObject({ dirnum: NUMBER, 'routing-number': 'C0121' });
  await hub.at('2026-03-02 23:59:59');
  expect(await hub.route(NUMBER)).toBe(wisla.code);
  await hub.at('2026-03-03 00:00');
  expect(await hub.route(NUMBER)).toBe('C0121');

  await hub.at('2026-03-03 10:00');
  const offer = {
    ...{ 'create-date': hub.day(), 'effective-date': hub.day(1), 'reference-id': hub.newId(wisla) },
    ...{ 'providing-operator': wisla.code, 'using-operator': bug.code, 'number-type': '7', 'allocation-type': 'U' },
    ...{ 'services-operator': wisla.code, 'network-operator': wisla.code },
  };
  const item = tag(
    'item',
    {},
    elementsOf({ 'number-from': '601050000', 'number-to': '601050999', 'operation-type': 'INS' }),
  );
  expect(await call(wisla, tag('X01', offer, item), 'ExchangePackage')).toBe('REJECT 102');
  expect(await call(wisla, await sign(wisla, tag('X01', offer, item)), 'ExchangePackage')).toBe('ACCEPT 0');
  await arrival(bug, 'X01');
  const about = { 'response-operator': bug.code, 'response-date': hub.day(), 'reference-id': offer['reference-id'] };
  const answer = tag('X02', about, elementsOf({ status: 'ACCEPT', reason: '0', description: 'OK' }));
  expect(await call(bug, await sign(bug, answer), 'ExchangePackage')).toBe('ACCEPT 0');
  await arrival(wisla, 'X02');
  await arrival(bug, 'broadcast');

  // The remaining types, which the operators send as JSON.
  await hub.set({ isTransition: true });
  await odra.accepted(hub.giveBack(odra, NUMBER));
  await wisla.accepted(hub.reply(wisla, 'E41', await arrival(wisla, 'E40')));
  await arrival(warta, 'E14');
  const first = await warta.accepted(hub.request(warta, '602000001', { donor: odra.code }));
  await arrival(odra, 'E03');
  await hub.answer(first, 'E17');
  await arrival(warta, 'E17');
  const second = await bug.accepted(hub.request(bug, '603000001', { donor: warta.code, name: undefined }));
  await arrival(warta, 'E03');
  await hub.answer(second, 'E18');
  await arrival(warta, 'E18');
  await bug.put([hub.request(bug, '609000000')]);
  await arrival(bug, 'E16');
  expect((await judgeAll()).join(' ')).toBe('E03 E06 E12 E13 E14 E16 E17 E18 E40 X01 X02 broadcast');
});
