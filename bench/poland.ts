import { mkdir, readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { SignedXml } from 'xml-crypto';
import { OperatorSystem, portRequest } from '../cli/demo/pl-operator.ts';
import { importPlan } from '../cli/porting/import-plan.ts';
import { endpointFile, type Endpoint } from '../server/endpoint.ts';
import { MOST_IN_PACKAGE } from '../shared/porting/pl/wire/messages.ts';
import { flushRate } from './baselines.ts';
import { BenchHub } from './hub.ts';
import { demand, timed } from './processes.ts';
import { count, time, within, type Row } from './table.ts';

const DAY = '2026-03-03';
const PLAN = 'from,to,holder,kind\n601000000,601999999,00011,mobile\n';
const PACKAGES = 5;
const TARGET_SECONDS = 2;
const PATIENCE_MS = 120_000;

interface Times {
  readonly answered: number;
  readonly decided: number;
  readonly delivered: number;
}

async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  for (const end = Date.now() + PATIENCE_MS; !(await holds()); await sleep(20))
    if (Date.now() > end) throw new Error(`Gave up waiting until ${what}.`);
}

/** Seconds for the library's own whole procedure to check the signature, with no SOAP, schema or store. */
const libraryTime = (xml: string, publicCert: string): Promise<number> =>
  timed(async () => {
    const verifier = new SignedXml({ publicCert });
    verifier.loadSignature(xml.slice(xml.indexOf('<Signature'), xml.lastIndexOf('</')));
    demand("xml-crypto's verdict is", verifier.checkSignature(xml), true);
  });

/** Signed packages of 1,000 E03s, one at a time, from a hub that has just started. */
export async function measurePoland(directory: string, profiles?: string): Promise<Row[]> {
  await mkdir(directory, { recursive: true });
  const hub = new BenchHub(directory, profiles);
  const [donor, recipient] = [new OperatorSystem('00011', 'Donor'), new OperatorSystem('00012', 'Recipient')];
  let xml = '';

  async function send(url: string, round: number): Promise<Times> {
    // In no order, and over a hundred blocks. The factor is prime, so no number comes twice.
    const numberAt = (index: number): string =>
      String(601_000_000 + (((round * MOST_IN_PACKAGE + index) * 7919) % 1e6));
    const requests = Array.from({ length: MOST_IN_PACKAGE }, (_, index) =>
      portRequest(recipient, donor.code, numberAt(index), `${DAY}T10:00:00`, '2026-03-04T00:00:00'),
    );
    xml = recipient.signed(recipient.pack('E03', DAY, requests));
    const job = `/pl/jobs/${recipient.code}-mnp-${DAY}-${round + 1}`;
    const answered = await timed(async () =>
      demand('The answer is', (await recipient.send(url, 'PutPackage', xml)).status, 'ACCEPT'),
    );
    const decided = await timed(() =>
      until('all are decided', async () => (await hub.json<{ state: string }>(hub.admin.secret, job)).state === 'done'),
    );
    const delivered = await timed(() => until('the donor has all', () => donor.inbox.length >= MOST_IN_PACKAGE));
    const arrived = donor.inbox.splice(0).flatMap(({ type, fields }) => (type === 'E03' ? fields.dirnum : []));
    demand(
      "The donor's numbers are",
      arrived.sort().join(),
      requests
        .map(({ dirnum }) => dirnum)
        .sort()
        .join(),
    );
    // The next package finds the hub idle.
    await donor.api.poll<{ messages: unknown[] }>('/pl/mailbox?limit=1', ({ messages }) => messages.length === 0);
    await hub.json(hub.admin.secret, '/sandbox/clock', {});
    return { answered, decided: answered + decided, delivered: answered + decided + delivered };
  }

  const times = await hub.stage('pl', async () => {
    const { admin, data } = hub;
    const { plUrl } = JSON.parse(await readFile(endpointFile(data), 'utf8')) as Endpoint;
    await hub.json(admin.secret, '/sandbox/clock', { to: `${DAY}T10:00:00+01:00` });
    try {
      for (const operator of [donor, recipient]) await operator.enrol(admin);
      await importPlan(
        admin,
        { name: 'plan.csv', bytes: Buffer.from(PLAN), createParticipants: false },
        undefined,
        'pl',
      );
      const all: Times[] = [];
      while (all.length < PACKAGES) all.push(await send(plUrl!, all.length));
      return all;
    } finally {
      await Promise.all([donor, recipient].map((operator) => operator.closeSite(admin)));
    }
  });

  const slowest = (what: keyof Times): number => Math.max(...times.map((one) => one[what]));
  const library = `xml-crypto's checkSignature alone ${time(await libraryTime(xml, recipient.cert))}`;
  const flushes = `a flush a message ${time(MOST_IN_PACKAGE / (await flushRate(directory)))}`;
  const work = `Poland: a signed package of ${count(MOST_IN_PACKAGE)} E03s answered, the slowest of ${PACKAGES}`;
  return [
    within(work, slowest('answered'), TARGET_SECONDS, library),
    ['Poland: until all its messages are decided', time(slowest('decided')), flushes, 'reported'],
    ["Poland: until the donor's site has them all", time(slowest('delivered')), '', 'reported'],
  ];
}
