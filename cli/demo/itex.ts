import type { AnswerOf } from '../../client/client.ts';
import { Api } from '../api.ts';
import type { Demo } from './demo.ts';

type Order = AnswerOf<'GET /de/itex/orders/{id}'>;
type Files = AnswerOf<'GET /de/itex/files'>;

const ORDER = {
  to: 'D901',
  kind: 'RNRM',
  request: { signedOn: '2026-02-27', date: '2026-03-03' },
  numbers: [{ areaCode: '030', number: '23125001' }],
  addresses: [
    { name: 'Müller', firstName: 'Erika', street: 'Mustergasse', postcode: '10115', city: 'Berlin', role: 'CA' },
  ],
  porting: { window: '06000800' },
  termination: { terminates: 'J' },
};

const say = (text: string): void => console.log(text.replace(/^/gm, '      '));

async function enrol(admin: Api, id: string, name: string): Promise<Api> {
  const code = id.slice(0, 4);
  const { secret } = await admin.call<{ secret: string }>('PUT', `/de/participants/${code}`, { name, kind: 'hosted' });
  const contact = { name, firstName: 'Team', telephone: '030 23125000' };
  const { fingerprint } = await admin.call<{ fingerprint: string }>('PUT', `/de/itex/operators/${code}`, {
    id,
    contact,
  });
  say(`${name} is ${id}, with the OpenPGP key ${fingerprint}.`);
  return new Api(admin.url, secret);
}

async function showLastFile(operator: Api): Promise<void> {
  const { id, name } = (await operator.call<Files>('GET', '/de/itex/files')).files[0]!;
  const bytes = await (await operator.request('GET', `/de/itex/files/${id}/content`)).arrayBuffer();
  say(`${name}, decrypted and verified:`);
  say(Buffer.from(bytes).toString('latin1').trimEnd().replace(/ {8,}/g, ' ... ').replace(/^/gm, '  '));
}

/** Everything that is printed is read back from the node. */
async function tell(admin: Api): Promise<string> {
  const moveTo = (time: string): Promise<unknown> =>
    admin.call('POST', '/sandbox/clock', { to: `2026-03-${time}:00+01:00` });
  console.log('One node hosts two made-up German operators. Their files take the same way as those of remote peers.');
  const [otter, heron] = [
    await enrol(admin, 'D901-091', 'Otter Netz'),
    await enrol(admin, 'D902-092', 'Heron Telefon'),
  ];
  await heron.call('PUT', '/de/itex/peers/D901', { customerNumber: '4711' });

  console.log('\n  Monday 09:00. Heron orders a number from Otter as JSON, and Otter finds it at the next full hour.');
  const path = `/de/itex/orders/${(await heron.call<Order>('POST', '/de/itex/orders', ORDER)).id}`;
  async function showState(): Promise<void> {
    const { id, state, date } = await heron.call<Order>('GET', path);
    say(`At Heron, the order ${id} is ${state}, for ${date}.`);
  }
  await moveTo('02T10:00');
  await showLastFile(otter);
  await showState();

  console.log('\n  Otter confirms it for a day later.');
  await otter.call('POST', `${path}/reply`, { reply: { reason: 'NAT', date: '2026-03-04' } });
  await moveTo('02T11:00');
  await showLastFile(heron);
  await showState();

  console.log("\n  Tuesday. Heron cancels with a day to go, which is too late. Otter's node says so by itself.");
  await moveTo('03T09:00');
  await heron.call('POST', `${path}/cancellation`, {});
  await moveTo('03T12:00');
  await showLastFile(heron);
  await showState();

  console.log('\n  Wednesday. Each marks the port as executed, and so queues its porting record.');
  await moveTo('04T08:00');
  for (const operator of [heron, otter]) {
    const { role, portingRecords = [] } = await operator.call<Order>('POST', `${path}/execution`, {});
    say(`The ${role} will publish ${portingRecords.join(' ')}`);
  }
  await showState();
  return `
Heron's own systems can go on from here:

  curl -sS -H 'Authorization: Bearer ${heron.secret}' ${admin.url}/de/itex/orders
`;
}

export const itexDemo: Demo = { start: '2026-03-02T09:00:00+01:00', tell };
