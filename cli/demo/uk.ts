import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AnswerOf } from '../../client/client.ts';
import {
  DOWNLOAD_HEADERS,
  DOWNLOAD_PATH,
  writeDownloadRequest,
} from '../../shared/porting/uk/wire/download-request.ts';
import { NOTIFY_PATH } from '../../shared/porting/uk/wire/notifications.ts';
import { Api } from '../api.ts';
import { importRecords } from '../uk/import-records.ts';
import { describeUpdate } from '../uk/replica/commands.ts';
import { Copy } from '../uk/replica/copy.ts';
import { follow, type Follower } from '../uk/replica/follow.ts';
import { Replica } from '../uk/replica/replica.ts';
import type { Demo } from './demo.ts';
import { say } from './say.ts';

// These ranges are kept for drama, so nobody has the numbers.
const RECORDS = `number,last,ttl,pstn,ims,send-n
01414960000,01414960999,720,73100244,,
014149600,014149609,720,,,12
02079460000,02079460999,720,74016285,cs3.p28.dg.example.uktel.org.uk,
`;
const NUMBER = '01414960223';

type Servers = AnswerOf<'GET /uk/servers'>;

/** Everything that is printed is read back from the hub or from the replica. */
async function tellIn(directory: string, admin: Api): Promise<string> {
  const moveTo = (time?: string): Promise<unknown> =>
    admin.call('POST', '/sandbox/clock', { to: time && `2026-03-03T${time}:00Z` });
  const { secret } = await admin.call<{ secret: string }>('PUT', '/uk/participants/heron', { name: 'Heron Telecom' });
  const heron = new Api(admin.url, secret);
  const replica = new Replica(heron, new Copy(directory));
  const startReplica = (port: number): Promise<Follower> =>
    follow(replica, {
      host: '127.0.0.1',
      port,
      everyMs: 3_600_000,
      onUpdate: (update) => say(`Replica: ${describeUpdate(update)}`),
      onTrouble: ({ message }) => say(`Replica: ${message}`),
    });

  async function change(record: object, isOver: (server: Servers['servers'][number]) => boolean): Promise<void> {
    await admin.call('POST', '/uk/records', { records: [{ ttl: 720, ...record }] });
    await moveTo();
    const [server] = (await admin.poll<Servers>('/uk/servers', ({ servers }) => servers.every(isOver))).servers;
    say(`Hub: the server is ${server!.state}. Sections that it has yet to hear of: ${server!.owed}.`);
  }

  async function lookUp(): Promise<void> {
    await follower.settled();
    say(`Look-up at the replica: ${await (await fetch(`${follower.url}/uk/numbers/${NUMBER}`)).text()}`);
  }

  console.log('The hub is the central database of NICC ND1024. Heron Telecom keeps a replica of it.\n');
  console.log('09:00  The administrator imports two Sections. The replica downloads them whole.');
  say(RECORDS);
  await importRecords(admin, { name: 'records.csv', bytes: Buffer.from(RECORDS) });
  await moveTo();
  let follower = await startReplica(0);
  try {
    await lookUp();
    await admin.call('PUT', '/uk/servers/heron/glasgow', { url: follower.url + NOTIFY_PATH, retrySeconds: 0 });

    console.log(`\n10:00  ${NUMBER} moves to another network. The hub notifies, and the replica fetches the change.`);
    const since = await replica.copy.checkpoint('01414');
    await moveTo('10:00');
    await change({ number: NUMBER, pstn: '75200017' }, ({ owed }) => owed === 0);
    await lookUp();
    console.log('       This is that download on the wire:');
    const answer = await heron.fetch(`/uk${DOWNLOAD_PATH}`, {
      method: 'POST',
      headers: { ...DOWNLOAD_HEADERS, authorization: `Bearer ${secret}` },
      body: writeDownloadRequest({ id: 'heron-1', downloads: [{ section: '01414', since }] }),
    });
    say(await answer.text());

    console.log('\n11:00  The replica is down when the number moves again. After five tries the hub suspends it.');
    await follower.close();
    await moveTo('11:00');
    await change({ number: NUMBER, ims: 'edge.wren.example' }, ({ state }) => state === 'suspended');

    console.log('\n12:00  A disk fault has changed a digit of its copy. It starts, finds that out, and catches up.');
    const file = join(directory, '02079.txt');
    await writeFile(file, (await readFile(file, 'latin1')).replace('74016285', '74016286'), 'latin1');
    await moveTo('12:00');
    follower = await startReplica(Number(new URL(follower.url).port));
    await lookUp();
    console.log('       The administrator resumes its notifications.');
    await admin.call('POST', '/uk/servers/heron/glasgow/resume');
    await change({ number: '02079460018', pstn: '75200017' }, ({ owed }) => owed === 0);
    await follower.settled();
  } finally {
    await follower.close();
  }
  return [
    '',
    'To keep a copy of your own as Heron:',
    `  PORTICO_URL=${admin.url} PORTICO_TOKEN=${secret} portico uk replica sync --copy copy`,
    `  portico uk replica lookup --copy copy ${NUMBER}`,
    `The WSDL is at ${admin.url}/uk${DOWNLOAD_PATH}?wsdl`,
    `The administrator's token is ${admin.secret}`,
  ].join('\n');
}

async function tell(admin: Api): Promise<string> {
  const directory = await mkdtemp(join(tmpdir(), 'portico-replica-'));
  return tellIn(directory, admin).finally(() => rm(directory, { recursive: true, force: true }));
}

export const ukDemo: Demo = { start: '2026-03-03T09:00:00Z', logLevel: 'error', tell };
