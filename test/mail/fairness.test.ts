import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Gathering } from '../../server/mail/gathering.ts';
import { finderOf } from '../../shared/mail/imap/finder.ts';
import { listed } from '../../shared/mail/imap/listing.ts';
import { stuffed } from '../../shared/mail/pop3/multiline.ts';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { letter, postOf, Talk } from './talk.ts';

const post = postOf(alone(embeddedHome, 'mail'));
const textOf = (letters: string, most: number) => fc.string({ unit: fc.constantFrom(...letters), maxLength: most });

it.each([
  ['commands that were sent ahead', 'a STORE 1 FLAGS x\r\na STORE 1 FLAGS y\r\n'.repeat(750)],
  [
    'the keys of one search',
    `a NOOP\r\na SEARCH${Array.from({ length: 100 }, (_, at) => ` NOT BODY aab${at}`).join('')}\r\n`,
  ],
])('serves others between %s', async (_, commands) => {
  const box = await post.mailbox();
  const [busy, other] = [await Talk.open(post.ports.imapPort), await post.imap(box)];
  await other.append('INBOX', letter(1, 'a'.repeat(1_000_000)));
  await busy.ok(`LOGIN ${box.address} ${box.secret}`);
  await busy.ok('SELECT INBOX');
  await busy.send(`${commands}z CREATE first\r\n`).line();
  await other.ok('CREATE first');
  expect((await busy.answer('z')).at(-1)).toMatch(/^NO \[ALREADYEXISTS\]/);
});

it("keeps the fields past a header's limit, and takes no login's mail whose From could go unread", async () => {
  const box = await post.mailbox();
  const [long, wide] = [`${'X: 1\r\n'.repeat(10_000)}From: a@b.example\r\n`, `From: ${'a,'.repeat(33_000)}\r\n`];
  const [stranger, own, imap] = [await post.smtp(), await post.smtp(box), await post.imap(box)];
  for (const header of [long, wide]) {
    expect(await own.mail(box.address, [box.address], `${header}\r\nHi\r\n`)).toMatch(/^550 .* may have/);
    expect(await stranger.mail('', [box.address], `${header}\r\nHi\r\n`)).toMatch(/^250/);
  }
  expect(await imap.bodies()).toEqual([`${long}\r\nHi\r\n`, `${wide}\r\nHi\r\n`]);
  expect(await imap.ok('FETCH 1 (BODY[HEADER.FIELDS.NOT (X)] BODY[TEXT])')).toEqual([
    '* 1 FETCH (BODY[HEADER.FIELDS.NOT (X)] {21}\r\nFrom: a@b.example\r\n\r\n BODY[TEXT] {4}\r\nHi\r\n)',
  ]);
});

it('holds room for a message by blocks, however small its pieces', () => {
  let [holds, held] = [0, 0];
  const gathering = new Gathering((bytes) => (holds++, (held += bytes), () => (held -= bytes)));
  const pieces = [...Array(30_000).fill('.\r\n'), 'x'.repeat(50_000), '', 'y'];
  for (const piece of pieces) gathering.add(Buffer.from(piece));
  expect([`${gathering.take()}` === pieces.join(''), holds]).toEqual([true, 9]);
  gathering.drop();
  expect([held, gathering.take()]).toEqual([0, undefined]);
});

it("doubles POP3's dots wherever a piece ends", () => {
  for (const lead of ['', 'a', 'aa', 'aaa']) {
    const sent = Buffer.concat([...stuffed(Buffer.from(`${lead}\r\n${'..\r\n'.repeat(70_000)}`))]);
    expect(`${sent}` === `${lead}\r\n${'...\r\n'.repeat(70_000)}.\r\n`).toBe(true);
  }
});

it('finds a long string just where `includes` does', () => {
  const stretched = (text: string) => text.replaceAll('a', 'a'.repeat(130));
  fc.assert(
    fc.property(textOf('ab', 10), textOf('ab', 6), (text, sought) => {
      expect(finderOf(stretched(sought))(stretched(text))).toBe(text.includes(sought));
    }),
    { seed: 1, numRuns: 2000 },
  );
});

it("lists the names, and the parents, that the pattern's regular expression fits", () =>
  fc.assert(
    fc.asyncProperty(textOf('ab/*%', 6), async (pattern) => {
      const fits = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('%', '[^/]*')}$`);
      const found = await listed(['a/b/ab', 'ab', 'b', 'b/a'], pattern, true, async () => {});
      const all = ['a', 'a/b', 'a/b/ab', 'ab', 'b', 'b/a'];
      expect(found.map(({ name }) => name)).toEqual(all.filter((name) => fits.test(name)));
    }),
    { seed: 1, numRuns: 1000 },
  ));
