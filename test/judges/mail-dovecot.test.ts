import { connect } from 'node:net';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startDovecot } from '../../bench/peers/dovecot.ts';
import { ImapClient, literal } from '../../bench/peers/imap-client.ts';
import { generatedMail, mail, WRITTEN } from '../mail/mime-corpus.ts';
import { PROFILES, startMailHub } from './mail-hub.ts';
import { DOCOMO_SEARCHES, REFUSED_BY_DOCOMO, SEARCHED, TEXT_SEARCHES } from './mail-searches.ts';

const SEED = Number(process.env.FUZZ_SEED ?? 2026);
const GENERATED = fc.sample(generatedMail, { seed: SEED, numRuns: 300 * Number(process.env.FUZZ_TIMES ?? 1) });
const CORPUS = [...Object.values(WRITTEN), ...GENERATED];
// To docomo a message is recent by its age, and not by who has seen it.
const RECENCY = ['RECENT', 'NEW', 'OLD'];
const PATHS = ['1', '2', '3', '1.1', '1.2', '2.1', '2.2', '1.1.1', '2.2.1'];

const hub = await startMailHub();
const dovecot = await startDovecot({ settings: 'mail_fsync = never' });
afterAll(() => dovecot.close());

/** The same mail in both servers, with INBOX selected: Portico's client, then Dovecot's. */
async function twins(profile: string, messages: { bytes: Buffer; options?: string }[]) {
  const { address, logIn } = await hub.mailbox(profile);
  const theirs = await ImapClient.logIn(connect(dovecot.imapPort, dovecot.host), address, dovecot.password);
  const clients = [await logIn(), theirs];
  for (const client of clients) {
    for (const { bytes, options = '' } of messages) await client.ok(`APPEND INBOX ${options}${literal(bytes)}`);
    await client.ok('SELECT INBOX');
  }
  return clients;
}

/** docomo's section 3.3.19.2.1.3 has NIL for every address's route, where Dovecot gives it. */
function withoutRoutes(value) {
  if (!Array.isArray(value)) return value;
  const isRouted = value.length === 4 && /^(@|INVALID_ROUTE$)/.test(value[1]) && !value.some(Array.isArray);
  return isRouted ? value.with(1, null) : value.map(withoutRoutes);
}

describe.each(PROFILES)('FETCH in the %s profile, beside Dovecot', (profile) => {
  let clients: ImapClient[];
  beforeAll(async () => {
    clients = await twins(
      profile,
      CORPUS.map((bytes) => ({ bytes })),
    );
    return () => clients[1].close();
  });

  async function compare(items: string[], normal = (value) => value, expected = normal) {
    const [ours, theirs] = await Promise.all(clients.map((client) => client.fetch('1:*', items.join(' '))));
    expect([ours.length, Object.keys(theirs[0]).length]).toEqual([CORPUS.length, items.length]);
    const mapped = (found, change) =>
      Object.fromEntries(Object.entries(found).map(([name, value]) => [name, change(value)]));
    for (const [at, bytes] of CORPUS.entries())
      expect(mapped(ours[at], normal), JSON.stringify(bytes.toString('latin1'))).toEqual(mapped(theirs[at], expected));
  }
  // RFC 3501 lets a section that does not exist be NIL or empty.
  const compareSections = (sections: string[], partial = '') =>
    compare(
      sections.map((section) => `BODY.PEEK[${section}]${partial}`),
      (value) => value ?? '',
    );

  it('gives the same envelopes, structures and sizes', () =>
    compare(
      ['ENVELOPE', 'BODY', 'BODYSTRUCTURE', 'RFC822.SIZE'],
      undefined,
      profile === 'docomo' ? withoutRoutes : undefined,
    ));

  it('gives the same sections', () =>
    compareSections([
      '',
      'HEADER',
      'TEXT',
      ...PATHS.flatMap((path) => ['', '.HEADER', '.TEXT', '.MIME'].map((text) => path + text)),
    ]));

  it.each(['<0.1>', '<7.40>', '<100000.5>'])('gives the same partial %s', (partial) =>
    compareSections(['', 'HEADER', 'TEXT', '1', '2.MIME', '1.1'], partial),
  );

  it.each(['', '1.', '2.'])('gives the same chosen fields of %sHEADER', async (path) => {
    // Without a blank line, Dovecot may add one, or read on into the next part.
    const headers = await clients[1].fetch('1:*', `BODY.PEEK[${path}HEADER]`);
    const whole = headers.flatMap((items, at) => (/(^|\n)\r\n$/.test(items[`BODY[${path}HEADER]`]) ? at + 1 : []));
    expect(whole.length).toBeGreaterThan(5);
    const items = ['', '.NOT'].map((not) => `BODY.PEEK[${path}HEADER.FIELDS${not} (SUBJECT TO X)]`).join(' ');
    expect(await clients[0].fetch(whole.join(), items)).toEqual(await clients[1].fetch(whole.join(), items));
  });
});

it('finds the same parts as Dovecot in mail with bare line feeds, which Dovecot serves with CRLF', async () => {
  const bare = Object.values(WRITTEN).map((bytes) =>
    Buffer.from(bytes.toString('latin1').replaceAll('\r', ''), 'latin1'),
  );
  const clients = await twins(
    'standard',
    bare.map((bytes) => ({ bytes })),
  );
  const items = ['', 'TEXT', ...PATHS].map((section) => `BODY.PEEK[${section}]`).join(' ');
  const [ours, theirs] = await Promise.all(clients.map((client) => client.fetch('1:*', `ENVELOPE ${items}`)));
  clients[1].close();
  const shown = (found, change) =>
    Object.entries(found)
      .map(([name, value]) => [name, name === 'ENVELOPE' ? value : change(value ?? '')])
      .sort();
  expect(ours.map((found) => found['BODY[]'])).toEqual(bare.map((bytes) => bytes.toString('latin1')));
  expect(ours.map((found) => shown(found, (text) => mail(text).toString('latin1')))).toEqual(
    theirs.map((found) => shown(found, String)),
  );
});

describe.each(PROFILES)('SEARCH in the %s profile, beside Dovecot', (profile) => {
  let clients: ImapClient[];
  beforeAll(async () => {
    clients = await twins(profile, SEARCHED);
    // So that UIDs differ from sequence numbers.
    for (const client of clients) {
      await client.ok('EXPUNGE');
      await client.ok('STORE 3 +FLAGS (\\Deleted)');
    }
    return () => clients[1].close();
  });
  const found = async (client: ImapClient, command: string) =>
    /^\* SEARCH(.*)\r$/m.exec(await client.ok(command))[1].trim();

  const searches =
    profile === 'docomo' ? DOCOMO_SEARCHES : [...DOCOMO_SEARCHES, ...REFUSED_BY_DOCOMO, ...TEXT_SEARCHES, ...RECENCY];
  it.each(searches.map((keys) => [keys.replace(/[^ -~]+/g, '…'), keys]))('%s', async (_, keys) => {
    for (const command of [`SEARCH ${keys}`, `UID SEARCH ${keys}`])
      expect(await found(clients[0], command)).toBe(await found(clients[1], command));
  });

  if (profile !== 'docomo') return;

  it('takes as recent the mail of the last day', async () => {
    const client = await (await hub.mailbox(profile)).logIn();
    for (const options of ['"01-Mar-2020 12:00:00 +0000" ', '(\\Seen) ', ''])
      await client.ok(`APPEND INBOX ${options}${literal(SEARCHED[0].bytes)}`);
    await client.ok('SELECT INBOX');
    const results = [];
    for (const key of RECENCY) results.push(await found(client, `SEARCH ${key}`));
    expect(results).toEqual(['2 3', '3', '1']);
  });

  it('refuses eleven keys, and finds nothing by TEXT or BODY (3.3.18.4)', async () => {
    for (const keys of REFUSED_BY_DOCOMO.filter((keys) => !keys.startsWith('CHARSET')))
      expect((await clients[0].send(`SEARCH ${keys}`)).status, keys).toBe('BAD');
    for (const keys of ['TEXT port', 'BODY port'])
      expect([await found(clients[0], `SEARCH ${keys}`), await found(clients[1], `SEARCH ${keys}`)]).toEqual([
        '',
        expect.stringMatching(/\d/),
      ]);
  });
});
