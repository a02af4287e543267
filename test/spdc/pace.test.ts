import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { openHandsetSite } from '../support/handset-site.ts';

// The site is called without a socket, so these addresses are only text.
const [STRANGER, NEIGHBOUR, GATEWAY] = ['192.0.2.1', '192.0.2.2', '198.51.100.7'];
const IMSI = '214010000000001';
const UNKNOWN = '/?IMSI=214019999999999';

let site;
beforeAll(async () => void (site = await openHandsetSite()));
afterAll(() => site.close());

let serial = 0;
async function tenant(settings: object) {
  const name = `t${++serial}`;
  const host = `${name}.example`;
  await site.admin.ok('PUT', `/spdc/tenants/${name}`, { hosts: [host], ...settings });
  await site.admin.ok('PUT', `/spdc/subscribers/${IMSI}?tenant=${name}`, { msisdn: '+34600000001' });
  const send = (address: string, target = UNKNOWN, sending = {}) => site.send(target, { host, address, ...sending });
  const statuses = async (count: number, ...request: Parameters<typeof send>) => {
    const all = [];
    while (all.length < count) all.push((await send(...request)).status);
    return all;
  };
  return { send, statuses };
}

async function tokenBy(send, address: string) {
  const { cookie } = await send(address, `/?IMSI=${IMSI}`);
  const { messages } = await site.admin.get('/sandbox/sms?to=34600000001');
  const { text } = await send(address, `/?OTP=${messages.at(-1).text}`, { headers: { cookie } });
  return /name="token" value="(.+?)"/.exec(text)[1];
}

it('lets one address begin flowsPerAddress flows in an hour, and holds up no other and no token', async () => {
  const { send, statuses } = await tenant({ flowsPerAddress: 3 });
  const token = await tokenBy(send, STRANGER);
  expect(await statuses(3, STRANGER)).toEqual([403, 403, 503]);
  expect((await send(STRANGER)).headers['retry-after']).toBe('3600');
  expect(await statuses(2, STRANGER, `/?token=${token}`)).toEqual([200, 200]);
  expect(await statuses(1, NEIGHBOUR)).toEqual([403]);

  await site.admin.ok('POST', '/sandbox/clock', { to: new Date((await site.platform.clock.now()) + 3_600_000) });
  expect(await statuses(1, STRANGER)).toEqual([403]);
});

it.each([
  ['a claimed code', '/?msisdn=34600000001&device_type=PC&OTP=GUESS', {}, {}],
  [
    'a challenge of authenticity',
    '/?client_authenticity_support=hmac',
    {},
    { authenticity: { methods: [{ kind: 'hmac', key: 'k'.repeat(32) }] } },
  ],
  [
    'a bootstrap',
    '/bsf',
    { authorization: 'Digest username="a@b", realm="b", nonce="", uri="/bsf", response=""' },
    { gba: {} },
  ],
])('counts %s as a flow', async (_, target, headers, settings) => {
  const { statuses } = await tenant({ flowsPerAddress: 1, ...settings });
  const [first, second] = await statuses(2, STRANGER, target, { headers });
  expect([[200, 403, 511].includes(first), second]).toEqual([true, 503]);
});

it('does not count the addresses that many subscribers share: a gateway, loopback, or any if it is turned off', async () => {
  const { statuses } = await tenant({
    flowsPerAddress: 1,
    cellular: { header: 'X-MSISDN', gateways: [`${GATEWAY}/32`] },
  });
  for (const address of [GATEWAY, '127.0.0.1', '::1']) expect(await statuses(2, address), address).toEqual([403, 403]);
  expect(await (await tenant({ flowsPerAddress: null })).statuses(601, STRANGER)).not.toContain(503);
});

it('begins flowsPerSecond flows in a second, none of which goes to an address that is refused', async () => {
  const { send, statuses } = await tenant({ flowsPerSecond: 3, flowsPerAddress: 1 });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  expect(await statuses(5, STRANGER)).toEqual([403, 503, 503, 503, 503]);
  const token = await tokenBy(send, NEIGHBOUR);
  expect(await statuses(2, '127.0.0.1')).toEqual([403, 503]);
  expect(await statuses(1, NEIGHBOUR, `/?token=${token}`)).toEqual([200]);
  vi.advanceTimersByTime(1000);
  expect(await statuses(1, '127.0.0.1')).toEqual([403]);
});
