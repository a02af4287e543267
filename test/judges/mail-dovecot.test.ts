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

describe.each(PROFILES)('FETCH in the %s profile, beside Dovecot', (profile) => {
  let clients: ImapClient[];
  beforeAll(async () => {
    clients = await twins(
      profile,
      CORPUS.map((bytes) => ({ bytes })),
    );
    return () => clients[1].close();
  });

  async function compare(items: string[], normal = (value) => value) {
    const [ours, theirs] = await Promise.all(clients.map((client) => client.fetch('1:*', items.join(' '))));
    expect([ours.length, Object.keys(theirs[0]).length]).toEqual([CORPUS.length, items.length]);
    const normalised = (found) =>
      Object.fromEntries(Object.entries(found).map(([name, value]) => [name, normal(value)]));
    for (const [at, bytes] of CORPUS.entries())
      expect(normalised(ours[at]), JSON.stringify(bytes.toString('latin1'))).toEqual(normalised(theirs[at]));
  }
  // RFC 3501 lets a section that does not exist be NIL or empty.
  const compareSections = (sections: string[], partial = '', normal = (text: string) => text) =>
    compare(
      sections.map((section) => `BODY.PEEK[${section}]${partial}`),
      (value) => normal(value ?? ''),
    );

  it('gives the same envelopes, structures and sizes', () =>
    compare(['ENVELOPE', 'BODY', 'BODYSTRUCTURE', 'RFC822.SIZE']));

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

  // Dovecot ends a header that has no blank line with one if it answers from its cache, and otherwise not.
  it('gives the same chosen fields', () =>
    compareSections(
      ['', '1.', '2.'].flatMap((path) => ['', '.NOT'].map((not) => `${path}HEADER.FIELDS${not} (SUBJECT TO X)`)),
      '',
      (text) => text.replace(/(\r\n)+$/, ''),
    ));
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
      await client.ok('STORE 2 +FLAGS (\\Deleted)');
    }
    return () => clients[1].close();
  });
  const found = async (client: ImapClient, command: string) =>
    /^\* SEARCH(.*)\r$/m.exec(await client.ok(command))[1].trim();

  const searches =
    profile === 'docomo' ? DOCOMO_SEARCHES : [...DOCOMO_SEARCHES, ...REFUSED_BY_DOCOMO, ...TEXT_SEARCHES];
  it.each(searches.map((keys) => [keys.replace(/[^ -~]+/g, '…'), keys]))('%s', async (_, keys) => {
    for (const command of [`SEARCH ${keys}`, `UID SEARCH ${keys}`])
      expect(await found(clients[0], command)).toBe(await found(clients[1], command));
  });

  if (profile === 'docomo')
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
