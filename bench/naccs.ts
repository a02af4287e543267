import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import SMTPConnection from 'nodemailer/lib/smtp-connection';
import { findEndpoint } from '../cli/api.ts';
import { writeFields } from '../shared/mail/naccs/codec/fields.ts';
import type { Layout } from '../shared/mail/naccs/codec/layout.ts';
import { writeMail } from '../shared/mail/naccs/codec/mail.ts';
import { REQUEST, writeMessage } from '../shared/mail/naccs/codec/message.ts';
import { flushRate } from './baselines.ts';
import { BenchHub } from './hub.ts';
import { timed } from './processes.ts';
import { count, rate, type Row } from './table.ts';

const [CENTRE, TARGET, USERS] = ['NACCS@MAIL.PROD.NACCS6', 200, 32];
const LAYOUT: Layout = {
  items: [
    { name: 'waybill', type: 'an', width: 35 },
    { name: 'importer', type: 'j', width: 70 },
    {
      name: 'lines',
      repeat: 99,
      items: [
        { name: 'goods', type: 'j', width: 40 },
        { name: 'price', type: 'n', width: 13 },
      ],
    },
  ],
};
const FIELDS = {
  waybill: '13112345675',
  importer: '日本茶輸入株式会社',
  lines: Array.from({ length: 20 }, (_, at) => ({ goods: '緑茶', price: `${at}00.50` })),
};
const ANSWER = JSON.stringify({ results: [{ output: '*NOTICE', fields: { code: '00000' } }] });

/** One connection, which waits for each 250. */
async function sendAll(port: number, user: string, tags: readonly string[]): Promise<void> {
  const [from, body] = [`${user}@MAIL.PROD.NACCS6`, writeFields(LAYOUT, FIELDS, true)];
  const connection = new SMTPConnection({ host: '127.0.0.1', port, ignoreTLS: true, name: 'MAIL.PROD.NACCS6' });
  await new Promise((resolve, reject) => connection.on('error', reject).connect(resolve));
  for (const tag of tags) {
    const header = {
      procedure: 'IDA',
      userCode: user.slice(0, 5),
      identification: '001',
      password: 'PASSWORD',
      system: '1',
      tag,
    };
    const mail = writeMail(
      { from, to: CENTRE, at: 0 },
      { form: 'edi', text: writeMessage(REQUEST, header, body), files: [] },
      false,
    );
    await new Promise((resolve, reject) =>
      connection.send({ from, to: [CENTRE] }, mail, (error) => (error ? reject(error) : resolve(undefined))),
    );
  }
  connection.quit();
}

/** From the first connection until a webhook has had every request. It answers each with a notice, which the hub files meanwhile. */
export async function measureNaccs(directory: string, scale: number, profiles?: string): Promise<Row[]> {
  const [hub, each] = [new BenchHub(directory, profiles), Math.max(10, Math.round(300 * scale))];
  const waiting = new Set<string>();
  const core = createServer((request, response) => {
    void json(request).then((asked) => {
      const { tag, fields } = asked as { tag: string; fields: unknown };
      if (JSON.stringify(fields) !== JSON.stringify(FIELDS))
        core.emit('error', new Error(`${tag} came with other fields.`));
      response.end(ANSWER);
      if (waiting.delete(tag) && waiting.size === 0) core.emit('done');
    });
  });
  await once(core.listen(0, '127.0.0.1'), 'listening');
  try {
    return await hub.stage('naccs', async () => {
      const { smtpPort } = await findEndpoint(hub.data);
      const url = `http://127.0.0.1:${(core.address() as AddressInfo).port}/`;
      await hub.admin.call('PUT', '/mail/naccs/centre', { core: 'webhook', webhook: { url }, mostRequests: 100_000 });
      await hub.admin.call('PUT', '/mail/naccs/layouts/requests/IDA', LAYOUT);
      const users = Array.from({ length: USERS }, (_, at) => `U${String(at).padStart(4, '0')}001`);
      for (const user of users) await hub.admin.call('PUT', `/mail/naccs/users/${user}`, { password: 'PASSWORD' });

      async function perSecond(senders: readonly string[], mails: number): Promise<number> {
        const tags = senders.map((_, sender) =>
          Array.from({ length: mails }, (_, at) => `${senders.length}-${sender}-${at}`),
        );
        for (const tag of tags.flat()) waiting.add(tag);
        const seconds = await timed(() =>
          Promise.all([once(core, 'done'), ...senders.map((user, at) => sendAll(smtpPort!, user, tags[at]!))]),
        );
        await hub.admin.call('POST', '/sandbox/clock', {});
        return (senders.length * mails) / seconds;
      }

      const [many, one] = [await perSecond(users, each), await perSecond(Array<string>(4).fill(users[0]!), each)];
      const baseline = `the disk's flushes ${rate(await flushRate(directory))}`;
      return [
        [
          `${count(USERS * each)} NACCS requests of ${USERS} users, from SMTP to the core`,
          rate(many),
          baseline,
          rate(TARGET),
          many >= TARGET,
        ],
        [`${count(4 * each)} of one user, which the core must get one at a time`, rate(one), baseline, 'reported'],
      ];
    });
  } finally {
    core.close();
    core.closeAllConnections();
  }
}
