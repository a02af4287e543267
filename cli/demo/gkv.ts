import { randomBytes } from 'node:crypto';
import type { AnswerOf } from '../../client/client.ts';
import type { Endpoint } from '../../server/endpoint.ts';
import { Api } from '../api.ts';
import type { Demo } from './demo.ts';
import { say } from './say.ts';

type Sent = AnswerOf<'GET /mail/gkv/senders/{name}/exchanges/{id}'>;
type Waiting = AnswerOf<'GET /mail/gkv/points/{name}/deliveries'>;

const [POINT, SENDER] = ['/mail/gkv/points/otter', '/mail/gkv/senders/heron'];
const [EMPLOYER, INSURER] = ['12345678', '87654321'];
const to = { name: 'Otter Annahmestelle', address: 'daten@otter.example' };

async function enrol(admin: Api, path: string, settings: object): Promise<Api> {
  return new Api(admin.url, (await admin.call<{ secret: string }>('PUT', path, settings)).secret);
}

async function deliver(heron: Api, payload: Buffer): Promise<void> {
  const delivery = { to, procedure: 'TDUA0', recipient: INSURER, payload: { content: payload.toString('base64') } };
  const { id } = await heron.call<Sent>('POST', `${SENDER}/deliveries`, delivery);
  const sent = await heron.poll<Sent>(`${SENDER}/exchanges/${id}`, ({ state }) => state !== 'unanswered');
  say(`${sent.name} is ${sent.state}${sent.trackingReference ? `, as ${sent.trackingReference}` : ''}:`);
  for (const { code, text } of sent.blocks) say(`  ${code.padEnd(3)} ${text}`);
}

async function fetchPair(otter: Api, payload: Buffer): Promise<void> {
  const waiting = async (): Promise<Waiting['deliveries']> =>
    (await otter.call<Waiting>('GET', `${POINT}/deliveries`)).deliveries;
  for (const { id, record, payload: file } of await waiting()) {
    const read = async (which: string): Promise<Buffer> =>
      Buffer.from(await (await otter.request('GET', `${POINT}/deliveries/${id}/${which}`)).arrayBuffer());
    say(`${record.name}, ${record.size} bytes: ${(await read('record')).toString('latin1', 0, 72)}...`);
    say(
      `${file.name}, ${file.size} bytes: ${(await read('payload')).equals(payload) ? 'the very bytes that were sent' : 'OTHER BYTES than were sent'}`,
    );
    await otter.call('POST', `${POINT}/deliveries/${id}/acknowledgement`);
  }
  say(`Once that is acknowledged, ${(await waiting()).length} deliveries wait.`);
}

/** Everything that is printed is read back from the hub. */
async function tell(admin: Api, { smtpPort }: Endpoint): Promise<string> {
  console.log('The hub is both a made-up employer, Heron, and the acceptance point of a made-up insurer, Otter.');
  const otter = await enrol(admin, POINT, {
    title: to.name,
    address: to.address,
    serves: 'employers',
    recipients: [INSURER],
  });
  const heron = await enrol(admin, SENDER, {
    number: EMPLOYER,
    address: 'lohn@heron.example',
    company: 'Heron Bäckerei GmbH',
  });
  const payload = randomBytes(3517);
  console.log('\n  Heron posts an encrypted payload as JSON, before Otter has admitted it.');
  await deliver(heron, payload);
  console.log('\n  Otter admits Heron, which sends again.');
  await admin.call('PUT', `${POINT}/participants/${EMPLOYER}`, {});
  await deliver(heron, payload);
  console.log("\n  Otter's own systems fetch the routing record and the payload.");
  await fetchPair(otter, payload);
  return `
The point takes any program's mail on port ${smtpPort}. This one has no attachment, and the console shows why it is rejected:

  swaks --server 127.0.0.1:${smtpPort} --from you@example.net --to ${to.address} --h-Subject ${EMPLOYER}
  curl -sS -H 'Authorization: Bearer ${heron.secret}' ${admin.url}${SENDER}/exchanges
`;
}

export const gkvDemo: Demo = { start: '2026-03-03T09:00:00+01:00', tell };
