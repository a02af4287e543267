import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { onTestFinished } from 'vitest';
import { Client, until } from '../../support/client.ts';

// Mail as another sender's program would write it. It shares no code with the product.

export const [BN, IK, INSURER, OTHER_INSURER] = ['12345678', '234567890', '87654321', '99990000'];
/** Every byte, at the length of the specification's example. */
export const PAYLOAD = Buffer.from(Array.from({ length: 3517 }, (_, at) => (at * 7) % 256));

/** @param changes texts, by the position at which they start, counted from 1 */
export function record(changes: Record<number, string> = {}) {
  const bytes = Buffer.alloc(348, ' ');
  const fields = {
    ...{
      1: '500000',
      7: '01',
      9: '00000348',
      17: '000',
      20: 'EDUA0',
      25: '004',
      33: BN,
      48: BN,
      63: INSURER,
      78: INSURER,
    },
    ...{ 93: '0'.repeat(12), 116: '20010428140900', 130: '0'.repeat(49), 179: '000000003517', 191: '000000003517' },
    ...{ 203: 'I1000202', 214: '00000', 219: '00000000', 228: '00', 230: '5', 231: '0'.repeat(16), ...changes },
  };
  for (const [position, text] of Object.entries(fields)) bytes.write(text, Number(position) - 1, 'latin1');
  return bytes;
}

export function part(name, bytes: Buffer, { type = 'application/octet-stream', encoding = 'base64' } = {}) {
  const body = encoding === 'base64' ? bytes.toString('base64').replace(/.{76}/g, '$&\r\n') : bytes.toString('latin1');
  const disposition = `attachment${name ? `; filename="${name}"` : ''}`;
  return `Content-Type: ${type}\r\nContent-Transfer-Encoding: ${encoding}\r\nContent-Disposition: ${disposition}\r\n\r\n${body}`;
}
export const auf = (changes = {}, options = {}) => part('Edua0004.auf', record(changes), options);
export const data = (options = {}) => part('Edua0004', PAYLOAD, options);

export const mail = (subject: string, parts = [auf(), data()], header = '') =>
  `${header}Subject: ${subject}\r\nMIME-Version: 1.0\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n` +
  `${['\r\nGuten Tag', ...parts].map((one) => `--b\r\n${one}\r\n`).join('')}--b--\r\n`;

const card = part('karte.vcf', Buffer.from('BEGIN:VCARD'), { type: 'text/vcard' });

/** Each block, a mail that earns it and no other, words that only it has, and whom the point serves. */
export const PROVOCATIONS = [
  ['C1', mail(BN, []), 'enthält keine Anhänge'],
  ['C2', mail(BN, [card, data(), auf()]), 'enthält zu viele Anhänge'],
  ['C3', mail(BN, [auf({}, { encoding: '8bit' }), data()]), 'nicht unterstützte Kodierung'],
  ['C4', mail(BN, [data()]), 'Es fehlte der Auftragsatz'],
  ['C5', mail(BN, [auf()]), 'Es fehlten die Nutzdaten'],
  ['C6', mail(BN, [auf(), part('Edua0004', Buffer.alloc(0))]), 'Anhang, der nicht der Vorgabe entspricht'],
  ['C7', mail(BN, [auf({ 191: '000000003516' }), data()]), 'fehlerhafte Informationen'],
  ['C8', mail(BN, [auf({ 63: '11111111' }), data()]), 'nicht bekannte Annahmestelle'],
  ['C9', mail(BN, [auf({}, { type: 'image/png' }), data()]), 'für den Auftragsatz kein gültiger MIME-Type'],
  ['C10', mail(BN, [part('Edua0004.auf', record().subarray(0, 210)), data()]), 'vorgegebenen Länge (348 Byte)'],
  ['C11', mail(BN, [data(), card]), 'als Auftragsatz erkannt'],
  ['C12', mail(BN, [auf(), data({ type: 'unsinn' })]), 'für die Nutzdaten kein gültiger MIME-Type'],
  ['C13', mail(BN, [auf(), auf()]), 'als Nutzdaten erkannt'],
  ['C14', mail(BN, [auf(), part('Edua0005', PAYLOAD)]), 'stimmen nicht überein'],
  ['C15', mail(IK), 'fehlt die Betriebsnummer des Absenders', 'employers'],
  ['C16', mail(BN), 'fehlt das Institutionskennzeichen des Absenders', 'providers'],
  ['C17', mail('Meldungen'), 'fehlt die Betriebsnummer oder das Institutionskennzeichen'],
  ['C18', mail(BN, [auf({ 78: OTHER_INSURER }), data()]), 'an eine falsche E-Mail Adresse'],
  ['C19', mail('55555555', [auf({ 48: '55555555' }), data()]), 'vermerkte Betriebsnummer ist leider', 'employers'],
  [
    'C20',
    mail('555555555', [auf({ 48: '555555555' }), data()]),
    'Das im Betreff vermerkte Institutionskennzeichen',
    'providers',
  ],
  ['C21', mail('55555555', [auf({ 48: '55555555' }), data()]), 'Betriebsnummer oder das im Betreff'],
].map(([block, text, words, serves = 'both']) => ({ block, text, words, serves }));

let count = 0;

async function enrol(admin: Client, kind: string, settings) {
  const name = `${kind}${++count}`;
  const path = `/mail/gkv/${kind}s/${name}`;
  const { secret, address } = await admin.ok('PUT', path, { address: `${name}@hub.test`, ...settings });
  const client = new Client(admin.url, secret);
  async function bytes(below: string) {
    const answer = await fetch(`${admin.url}${path}/${below}`, { headers: { authorization: `Bearer ${secret}` } });
    return Buffer.from(await answer.arrayBuffer());
  }
  return { name, path, address, client, bytes };
}

/** With BN and IK admitted. */
export async function newPoint(admin: Client, settings = {}) {
  const point = await enrol(admin, 'point', { title: 'Annahmestelle Süd', recipients: [INSURER], ...settings });
  for (const number of [BN, IK]) await admin.ok('PUT', `${point.path}/participants/${number}`, {});
  const all = async () =>
    (await admin.get('/mail/exchanges/gkv-acceptance')).exchanges.filter(({ facts }) => facts.point === point.name);
  return {
    ...point,
    waiting: async () => (await point.client.get(`${point.path}/deliveries`)).deliveries,
    /** Oldest first, once there are so many. */
    exchanges: async (least = 1) => (await until(async () => (await all()).length >= least), (await all()).reverse()),
  };
}

export const delivery = (address: string, changes = {}) => ({
  ...{ to: { name: 'Annahmestelle Süd', address }, procedure: 'EDUA0', recipient: INSURER },
  ...{ payload: { content: PAYLOAD.toString('base64') }, ...changes },
});

export async function newSender(admin: Client, settings = {}) {
  const sender = await enrol(admin, 'sender', { number: BN, company: 'Bäckerei Müller', ...settings });
  const { client, path } = sender;
  const status = (id: string) => client.get(`${path}/exchanges/${id}`);
  const all = async () => (await client.get(`${path}/exchanges`)).exchanges;
  return {
    ...{ ...sender, status, all },
    deliver: (address: string, changes = {}) => client.ok('POST', `${path}/deliveries`, delivery(address, changes)),
    once: async (id: string, state: string) => (
      await until(async () => (await status(id)).state === state, state),
      status(id)
    ),
    first: (state: string) => until(async () => (await all()).find((one) => one.state === state), state),
  };
}

/** Keeps what it is given, and refuses `nobody@`. While it has `breaks` left, it hangs up in place of its last answer. */
export async function startRelay(admin: Client) {
  const relay = { breaks: 0, stalls: 0, taken: [] };
  const server = new SMTPServer({
    ...{
      logger: false,
      disableReverseLookup: true,
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      closeTimeout: 100,
    },
    onRcptTo: ({ address }, _, done) =>
      done(
        address.startsWith('nobody@') ? Object.assign(new Error('5.1.1 No such user'), { responseCode: 550 }) : null,
      ),
    async onData(stream, { envelope }, done) {
      const bytes = await buffer(stream);
      relay.taken.push({
        from: envelope.mailFrom.address,
        to: envelope.rcptTo[0].address,
        bytes,
        parsed: await simpleParser(bytes),
      });
      if (relay.breaks-- > 0) server.connections.forEach((connection) => connection.close());
      else if (relay.stalls-- <= 0) done();
    },
  }).on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  await admin.ok('PUT', '/mail/relay', { host: '127.0.0.1', port: server.server.address().port, security: 'none' });
  return Object.assign(relay, { nth: (nth: number) => until(() => relay.taken[nth - 1], 'mail at the relay') });
}

/** An outside point's, in the other form of file line, and wrapped. */
export const foreignReceipt = (subject: string, text: string, header = 'From: da@kasse.example\r\n') =>
  `${header}Subject: ${subject}\r\nContent-Type: text/plain; charset=iso-8859-1\r\n\r\n${text.replaceAll('\n', '\r\n')}\r\n`;
export const ACCEPTED =
  'Bestätigung\nEDUA0001 3517\nEDUA0001.auf 348\nDie Nachricht entspricht dem geforderten Aufbau\nund kann im Fachverfahren verarbeitet werden.';
export const REJECTED =
  'Ablehnung\nDiese E-Mail enthält eine nicht\nunterstützte Kodierung. Die Nachricht kann nicht verarbeitet werden.';
