import { execFile } from 'node:child_process';
import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect, it } from 'vitest';
import { startDovecot } from '../../bench/peers/dovecot.ts';
import { startExim } from './exim.ts';
import {
  BN,
  IK,
  INSURER,
  newPoint,
  newSender,
  OTHER_INSURER,
  PAYLOAD,
  PROVOCATIONS,
  record,
} from '../mail/gkv/support.ts';
import { Talk } from '../mail/talk.ts';
import { until } from '../support/client.ts';
import { startMailHub } from './mail-hub.ts';

const run = promisify(execFile);
const [hub, dovecot] = [await startMailHub(), await startDovecot()];
const exim = await startExim({ homes: dovecot.homes });
afterAll(() => Promise.all([exim.close(), dovecot.close()]));
await hub.admin.ok('PUT', '/mail/relay', { host: exim.host, port: exim.port, security: 'none' });

async function filesOf(address: string) {
  const folders = ['new', 'cur'].map((name) => join(exim.mailOf(address), name));
  const listed = folders.map(async (folder) =>
    (await readdir(folder).catch(() => [])).map((name) => join(folder, name)),
  );
  return (await Promise.all(listed)).flat();
}

/** What Exim delivered, as Python reads it. */
async function mailOf(address: string, count = 1) {
  await until(async () => (await filesOf(address)).length >= count, `mail for ${address}`);
  const { stdout } = await run('python3', [join(import.meta.dirname, 'gkv.py'), ...(await filesOf(address))]);
  return JSON.parse(stdout);
}

const swaks = (port: number, from: string, to: string, ...args: string[]) =>
  run('swaks', [
    '--server',
    `127.0.0.1:${port}`,
    '--helo',
    'client.test',
    '--from',
    from,
    '--to',
    to,
    '--silent',
    '2',
    ...args,
  ]);

it('forwards a pair from swaks byte for byte, and Exim delivers its C0 receipt', async () => {
  const [point, attached] = [await newPoint(hub.admin), []];
  for (const [name, bytes] of Object.entries({ 'Edua0004.auf': record(), Edua0004: PAYLOAD })) {
    await writeFile(join(hub.folder, name), bytes);
    attached.push('--attach', `@${join(hub.folder, name)}`);
  }
  await swaks(hub.ports.smtpPort, 'lohn@firma.test', point.address, '--h-Subject', BN, ...attached);
  const [[receipt], [{ id }]] = [await mailOf('lohn@firma.test'), await point.waiting()];
  expect([await point.bytes(`deliveries/${id}/record`), await point.bytes(`deliveries/${id}/payload`)]).toEqual([
    record(),
    PAYLOAD,
  ]);
  expect(receipt).toMatchObject({
    subject: `Annahmebestätigung ${BN} ${INSURER} Edua0004`,
    ...{ names: ['Annahmestelle Süd', BN], automatic: 'auto-replied', defects: [] },
    text: expect.stringContaining(
      '\nDie Nachricht entspricht dem geforderten Aufbau und kann im Fachverfahren verarbeitet werden.\n',
    ),
  });
});

it('answers each of C1 to C21 with 7-bit mail that Python reads', async () => {
  await newPoint(hub.admin, { recipients: [OTHER_INSURER] });
  const talk = await Talk.open(hub.ports.smtpPort);
  await talk.smtp('HELO client.test');
  for (const { block, text, serves } of PROVOCATIONS)
    await talk.mail(
      'fehler@firma.test',
      [(await newPoint(hub.admin, { serves })).address],
      `Message-ID: <${block}@firma.test>\r\n${text}`,
    );
  const receipts = await mailOf('fehler@firma.test', 21);
  for (const { block } of PROVOCATIONS) {
    const { subject, text, defects, files } = receipts.find(({ inReplyTo }) => inReplyTo === `<${block}@firma.test>`);
    const found = PROVOCATIONS.filter(({ words }) => text.includes(words)).map((one) => one.block);
    expect([found, defects, files]).toEqual([[block], [], {}]);
    expect(subject, block).toMatch(block === 'C2' ? /^Annahmebestätigung \S+ \S+ \S+$/ : /^Ablehnung \S+ \S+ \S+$/);
    expect(/Supporthotline.*\nDie Nachricht kann nicht verarbeitet werden\./.test(text), block).toBe(block !== 'C2');
    expect(text.includes('separat protokolliert'), block).toBe(block === 'C2');
  }
});

it("sends through Exim, and collects an outside point's receipt and a certificate from Dovecot", async () => {
  const address = 'praxis@provider.test';
  const pop3 = {
    host: dovecot.host,
    port: dovecot.pop3Port,
    security: 'none',
    user: address,
    password: dovecot.password,
  };
  const settings = { number: IK, address, company: 'Praxis Größer' };
  const sender = await newSender(hub.admin, settings);
  const { id } = await sender.deliver('da@kasse.test');
  const request = { to: { name: 'Trust Center', address: 'crq@trust.test' }, request: { content: btoa('CRQ') } };
  const asked = await sender.client.ok('POST', `${sender.path}/certificate-requests`, request);
  const [[delivery], [crq]] = [await mailOf('da@kasse.test'), await mailOf('crq@trust.test')];
  expect(delivery).toMatchObject({
    subject: IK,
    names: [IK, 'Annahmestelle Süd'],
    defects: [],
    files: { EDUA0001: PAYLOAD.toString('base64') },
  });
  expect([atob(delivery.files['EDUA0001.auf']).length, delivery.text.split('\n')[2]]).toEqual([348, 'Praxis Größer']);
  expect(crq).toMatchObject({
    subject: `Zertifizierungsanfrage für ${IK}`,
    text: '',
    defects: [],
    files: { '23456789.crq': btoa('CRQ') },
  });
  await sender.once(id, 'unanswered');

  const attached = ['23456789.crp', 'annahme.key'].flatMap((name) => [
    '--attach-name',
    name,
    '--attach',
    `Inhalt von ${name}`,
  ]);
  await swaks(
    exim.port,
    'da@kasse.test',
    address,
    '--h-Subject',
    `Ablehnung ${IK} ${INSURER} EDUA0001`,
    '--body',
    'Diese E-Mail enthält keine Anhänge.',
  );
  await swaks(exim.port, 'tc@trust.test', address, '--h-Subject', `Zertifizierungsantwort für ${IK}`, ...attached);
  await until(async () => (await filesOf(address)).length === 2);
  await hub.admin.ok('PUT', sender.path, { ...settings, pop3 });
  expect((await sender.once(id, 'rejected')).blocks).toMatchObject([{ code: 'C1' }]);
  await sender.once(asked.id, 'answered');
  expect(String(await sender.bytes(`exchanges/${asked.id}/files/1`))).toBe('Inhalt von annahme.key');
  await until(async () => (await filesOf(address)).length === 0, 'an empty mailbox');
});
