import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { readNotification, writeReceipt } from '../../shared/porting/uk/wire/notifications.ts';
import { writeDownloadRequest } from '../../shared/porting/uk/wire/download-request.ts';
import { alone } from '../support/alone.ts';
import { portico, temporaryDirectory } from '../support/command.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import {
  ALL_ALGORITHMS,
  ANNEX_B,
  bodyOf,
  largeFile,
  openListener,
  openUk,
  secondOf,
  START,
  valuesOf,
} from '../uk/support.ts';
import { PYTHON, run } from './run.ts';

const home = alone(embeddedHome, 'uk');
const NINE = secondOf(START);

it('a client that zeep makes from the WSDLs downloads, follows a redirect, reads faults and answers a notification', async () => {
  const hub = await openUk(home);
  const { code, secret } = await hub.provider('alfa', { algorithms: ['3:SHA1'], sections: ['01'], answerRecords: 200 });
  const script = fileURLToPath(new URL('uk_client.py', import.meta.url));
  const zeep = async (task) =>
    JSON.parse(await run(PYTHON, [script], { input: JSON.stringify({ url: hub.url, code, secret, ...task }) }));
  await hub.import(largeFile('01632'));
  await hub.at();

  const listener = await openListener();
  let notified;
  listener.answer = async ({ xml }) => [200, ([notified] = await zeep({ notifications: [xml] }))[0].response];
  await hub.admin.ok('PUT', '/uk/servers/alfa/main', { url: listener.url });
  await hub.write(...ANNEX_B);
  await hub.at();
  await hub.server('main', { owed: 0, state: 'active' });
  expect(notified.request.notify).toEqual([{ Section: '01414', Checkpoint: NINE }]);

  const full = (Section: string) => ({ Section, Type: 'full' });
  const [small, large, barred, invalid] = await zeep({
    downloads: [
      [{ Section: '01414', Type: 'incremental', Checkpoint: 0 }, full('01632')],
      [full('01632')],
      [full('02890')],
      [{ ...full('01414'), Checkpoint: 1 }],
    ].map((download, index) => ({ ID: `alfa-${index}`, download })),
  });
  const Value = 'd463675b6022c7c1cecf2ad2e55a5caa538284d4';
  expect(small.sectionData).toMatchObject([
    { Type: 'incremental', Checkpoint: NINE, ecc: [{ Value }], fullEcc: [{ Value, Checkpoint: NINE }] },
    { Type: 'omitted', entry: [], ecc: [] },
  ]);
  expect(small.sectionData[0].entry).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ first: '960224', last: '960299', pstn: '74016285', ims: 'cs3.p28.dg.example' }),
      expect.objectContaining({ first: '9600', ttl: 720, 'send-n': 12 }),
    ]),
  );
  expect(large.sectionData[0].entry).toHaveLength(15_000);
  const namespace = '{http://www.uktel.org.uk/wsdl/nd1024/download/v1_1}';
  expect([barred, invalid]).toEqual([
    { element: `${namespace}PolicyException`, messageId: 'POL0002' },
    { element: `${namespace}ServiceException`, messageId: 'SVC0002' },
  ]);
});

it('xmllint finds every kind of message valid against the repaired schemas, and no faulty one', async () => {
  const [hub, directory] = [await openUk(home), await temporaryDirectory()];
  const alfa = await hub.provider('alfa', { algorithms: ALL_ALGORITHMS, sections: ['01'], answerRecords: 200 });
  for (const name of ['download', 'notify'])
    await writeFile(join(directory, name), await hub.admin.get(`/uk/schemas/${name}.xsd`));
  async function lint(schema: string, envelope: string) {
    const content = "//*[local-name()='Body']/*[local-name()!='Fault'] | //detail/*";
    const input = await run('xmllint', ['--nonet', '--xpath', content, '-'], { input: envelope });
    await run('xmllint', ['--nonet', '--noout', '--schema', join(directory, schema), '-'], { input });
  }
  const listener = await openListener();
  await hub.admin.ok('PUT', '/uk/servers/alfa/main', { url: listener.url });
  const names = [
    'a.uktel.org.uk',
    'uktel.org.uk',
    'a-1.b.uktel.org.uk',
    `${'abcd.'.repeat(50)}ab`,
    `${'a.'.repeat(63)}a`,
  ];
  await hub.write(...ANNEX_B, ...names.map((ims, index) => ({ number: `01414${index}`, ims, ttl: 2 ** 31 - 1 })), {
    number: '01632000',
    last: '01632999',
    ttl: 0,
  });
  await hub.at();
  await hub.server('main', { owed: 0 });

  const downloads = [{ section: '01414', since: 0 }, { section: '01632' }, { section: '01000' }];
  const request = writeDownloadRequest({ id: 'alfa-0', downloads });
  const bodies = [request, alfa.request('01632'), alfa.request(['01414', NINE]), alfa.request('02890'), '<a>&'];
  const answers = await Promise.all(bodies.map(async (body) => (await alfa.post(body)).text()));
  const [{ xml: notification }] = listener.calls;
  for (const message of [request, ...answers]) await lint('download', message);
  for (const message of [notification, writeReceipt(readNotification(notification))]) await lint('notify', message);
  expect(answers.join()).toMatch(/"incremental".*fullEcc.*"omitted".*"full".*PolicyException.*ServiceException/s);

  for (const [sound, faulty] of [
    ['73100244', '71100244'],
    ['>12<', '>16<'],
    ['cs3.p28.dg.example', 'cs3_p28'],
    ['<pstn>73100244</pstn>', '<send-n>12</send-n><pstn>73100244</pstn>'],
    [/ Checkpoint="\d+"/, ''],
  ])
    await expect(lint('download', answers[0].replace(sound, faulty))).rejects.toThrow('Schemas validity error');
});

it("sort and sha256sum find the hub's ECC in a replica's file", async () => {
  const [hub, copy] = [await openUk(home), await temporaryDirectory()];
  const alfa = await hub.provider('alfa');
  await hub.write(...ANNEX_B, { number: '014140', last: '014149', sendN: 9 }, { number: '0141496', last: '0141497' });
  await portico(['uk', 'replica', 'sync', '--copy', copy], { PORTICO_URL: hub.url, PORTICO_TOKEN: alfa.secret });
  const { ecc } = bodyOf(await (await alfa.post(alfa.request('01414'))).text()).downloadResponse.sectionData[0];
  for (const hash of ['SHA1', 'SHA256']) {
    const line = `head -n -1 01414.txt | tac | LC_ALL=C sort | ${hash.toLowerCase()}sum`;
    expect(await run('sh', ['-c', line], { cwd: copy })).toBe(`${valuesOf(ecc)[`0:${hash}`]}  -\n`);
  }
});
