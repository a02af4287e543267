import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AnswerOf } from '../../client/client.ts';
import type { Endpoint } from '../../server/endpoint.ts';
import { serve } from '../../server/serve.ts';
import { loadServices } from '../../server/services.ts';
import { readRecord, type PortingRecord } from '../../shared/porting/de/wire/records.ts';
import { Api } from '../api.ts';
import { exported } from '../de/files.ts';
import { fetchFrom } from '../de/peers.ts';
import { jsonOf } from '../de/records.ts';
import { importPlan } from '../porting/import-plan.ts';
import type { Demo } from './demo.ts';

const START = '2026-03-02T09:00:00+01:00';
const OPERATORS = { D901: 'Amsel Telefon', D902: 'Buchfink Netz' };
// This Berlin block is kept for drama, so nobody has the numbers.
const BLOCKS = 'from,to,holder\n3023125000,3023125999,D901\n';
const [FIRST, SECOND] = ['3023125100', '3023125200'];

/** A node with the one operator that it hosts. */
interface Side {
  readonly admin: Api;
  readonly endpoint: Endpoint;
  readonly code: keyof typeof OPERATORS;
}

const say = (text: string): void => console.log(text.trimEnd().replace(/\r/g, '\n').replace(/^/gm, '      '));
const peerPath = (side: Side, other: Side): string => `/de/participants/${side.code}/peers/${other.code}`;

/** Gives the other side its home here, and tells it how to log in. */
async function invite(side: Side, other: Side): Promise<{ user: string; secret: string }> {
  const { user, secret } = await side.admin.call<{ user: string; secret: string }>(
    'POST',
    `${peerPath(side, other)}/secret`,
    {},
  );
  const { fingerprint: hostKey } = await side.admin.call<{ fingerprint: string }>('GET', '/sftp/host-key');
  const server = { host: '127.0.0.1', port: side.endpoint.sftpPort, user, password: secret, hostKey };
  await other.admin.call('PUT', peerPath(other, side), { server });
  return { user, secret };
}

/** Everything that is printed is read back from one of the nodes. */
async function tellWith(amsel: Side, buchfink: Side): Promise<string> {
  const sides = [
    [amsel, buchfink],
    [buchfink, amsel],
  ] as const;
  for (const [side, other] of sides) {
    for (const [code, name] of Object.entries(OPERATORS))
      await side.admin.call('PUT', `/de/participants/${code}`, {
        name,
        kind: code === side.code ? 'hosted' : 'remote',
      });
    await side.admin.call('PUT', peerPath(side, other), {});
    await importPlan(
      side.admin,
      { name: 'blocks.csv', bytes: Buffer.from(BLOCKS), createParticipants: false },
      undefined,
      'de',
    );
  }
  const [login] = [await invite(amsel, buchfink), await invite(buchfink, amsel)];

  const publish = ({ admin, code }: Side, ...lines: string[]): Promise<unknown> =>
    admin.call('POST', `/de/records?participant=${code}`, {
      records: lines.map((line) => jsonOf(readRecord(line) as PortingRecord)),
    });

  async function reach(day: string): Promise<void> {
    for (const time of ['03:30', '09:00'])
      for (const [{ admin }] of sides)
        await admin.call('POST', '/sandbox/clock', { to: `2026-03-${day}T${time}:00+01:00` });
    for (const [side, other] of sides) {
      await fetchFrom(side.admin, side.code, other.code);
      await side.admin.call('POST', '/sandbox/clock', {});
    }
  }

  /** A side's newest file, as the other has fetched it. */
  async function showFile({ code }: Side, { admin }: Side): Promise<void> {
    const [file] = (
      await admin.call<AnswerOf<'GET /de/participants/{code}/files'>>('GET', `/de/participants/${code}/files`)
    ).files;
    say(
      `${file!.name} of ${code}:\n${await (await admin.request('GET', `/de/participants/${code}/files/${file!.id}`)).text()}`,
    );
  }

  async function lookUp(number: string): Promise<void> {
    const answers = sides.map(([{ admin }]) => admin.call<{ ida: string }>('GET', `/de/numbers/${number}`));
    const [here, there] = await Promise.all(answers);
    say(`${number} is routed to ${here!.ida} by Amsel's node, and to ${there!.ida} by Buchfink's.`);
  }

  console.log(
    'Germany has no hub. This node hosts Amsel Telefon (D901), and a second one hosts Buchfink Netz (D902).\n',
  );
  console.log("2 March  Two of Amsel's numbers move to Buchfink. Buchfink reports both, and Amsel forgets one.");
  await publish(buchfink, `${FIRST},,02032026,D902,D901,P`, `${SECOND},,02032026,D902,D901,P`);
  await publish(amsel, `${FIRST},,02032026,D902,D901,L`);

  console.log(
    "\n3 March  Each node publishes at night, and fetches the other's file by SFTP. Only a pair moves a number.",
  );
  await reach('03');
  await showFile(buchfink, amsel);
  await showFile(amsel, buchfink);
  await lookUp(FIRST);
  await lookUp(SECOND);

  console.log('\n17 March  Ten working days have passed, so Buchfink may settle the second port by itself.');
  await reach('17');
  const [finding] = (await buchfink.admin.call<AnswerOf<'GET /de/findings'>>('GET', '/de/findings')).findings;
  say(`Buchfink's finding: ${finding!.line}  ${finding!.reason}`);
  const { code, record } = finding!.proposals.find(({ operator }) => operator === buchfink.code)!;
  await buchfink.admin.call('POST', '/de/corrections?participant=D902', { code, record });
  await publish(buchfink, `${FIRST},,17032026,,D902,Z`);

  console.log(
    '\n18 March  Its single message is out. The first subscriber has left, so Buchfink also gives that number back.',
  );
  await reach('18');
  await showFile(buchfink, amsel);
  await lookUp(SECOND);
  await publish(amsel, `${FIRST},,18032026,D901,D902,P`);

  console.log(
    "\n19 March  Amsel's P completes the return. This is what Buchfink would now answer a full request with:",
  );
  await reach('19');
  say(await (await exported(buchfink.admin, { content: 'stock' }, buchfink.code)).text());
  await lookUp(FIRST);

  // The second node is about to stop.
  await amsel.admin.call('PUT', peerPath(amsel, buchfink), { server: null });
  return [
    '',
    "To be Buchfink yourself, put a request in its home directory at Amsel's node:",
    "  printf 'D902,,\\r' > 1Q260319.txt",
    `  sftp -P ${amsel.endpoint.sftpPort} ${login.user}@127.0.0.1      # the password is ${login.secret}`,
    `The administrator's token is ${amsel.admin.secret}`,
  ].join('\n');
}

async function tell(admin: Api, endpoint: Endpoint): Promise<string> {
  const data = await mkdtemp(join(tmpdir(), 'portico-peer-'));
  try {
    const peer = await serve({
      data,
      port: 0,
      clock: Date.parse(START),
      logLevel: 'warn',
      services: await loadServices(['de']),
    });
    const other = { admin: new Api(peer.url, peer.adminToken), endpoint: peer, code: 'D902' } as const;
    return await tellWith({ admin, endpoint, code: 'D901' }, other).finally(() => peer.close());
  } finally {
    await rm(data, { recursive: true, force: true });
  }
}

export const germanDemo: Demo = { start: START, tell };
