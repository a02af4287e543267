import { describe, expect, it } from 'vitest';
import { readMbox } from '../../../shared/mail/stores/mbox/read.ts';
import { inMemory } from '../../../shared/mail/stores/mbox/window.ts';
import { mboxEntry } from '../../../shared/mail/stores/mbox/write.ts';
import { take } from '../../../shared/platform/store/scan.ts';
import { AWKWARD, crlf, latin1, letter, mbox, RECEIVED, reportOf, SEPARATOR } from './support.ts';

async function read(text: string, dialect = 'mboxrd', file = inMemory(latin1(text))) {
  const report = reportOf();
  const mails = await take(readMbox(file, { name: 'f', dialect, report, modifiedAt: 1 } as never));
  return { ...report, mails, texts: mails.map(({ bytes }) => bytes.toString('latin1').replaceAll('\r\n', '\n')) };
}

function write(text: string, dialect, more = {}) {
  const notes = [];
  const mail = { bytes: latin1(crlf(text)), flags: '', receivedAt: RECEIVED, sender: 'ana@one.test', ...more };
  return {
    text: mboxEntry(mail as never, { dialect, domain: 'hub.test' }, (note) => notes.push(note)).toString('latin1'),
    notes,
  };
}

const [ONE, TWO] = [letter('one'), letter('two')];

describe('reading an mbox', () => {
  it.each([
    ['a@b.test Tue Mar  3 10:00:05 2026', 'a@b.test', '10:00:05'],
    ['a@b.test  Tue Mar 03 10:00 2026 ', 'a@b.test', '10:00:00'],
    ['a@b.test Tue Mar  3 10:00:05 2026 -0600', 'a@b.test', '16:00:05'],
    ['a@b.test Tue Mar 3 10:00:05 EST 2026', 'a@b.test', '15:00:05'],
    ['a@b.test Tue Mar 3 10:00:05 MET DST 26 remote from uunet', 'a@b.test', '08:00:05'],
    ['a@b.test Tue, 3 Mar 2026 10:00:05 +0530 (IST)', 'a@b.test', '04:30:05'],
    ['"a Mon Jan 1 00:00:00 1990"@b.test Tue Mar  3 10:00:05 2026', '"a Mon Jan 1 00:00:00 1990"@b.test', '10:00:05'],
    ['a at b.test  Tue Mar  3 10:00:05 2026', 'a@b.test', '10:00:05'],
    ['1789@xxx Tue Mar 03 10:00:05 +0000 2026', undefined, '10:00:05'],
    ['- Tue Mar 03 10:00:05 2026', undefined, '10:00:05'],
    ['MAILER-DAEMON Tue Mar  3 10:00:05 2026', '', '10:00:05'],
    ['MAILER-DAEMON@hub.test Tue Mar  3 10:00:05 2026', '', '10:00:05'],
    ['a@b.test Tue Feb 31 09:00:00 2026', 'a@b.test', '10:00:00'],
    ['', undefined, '10:00:00'],
  ])('takes the separator From %s', async (rest, sender, time) => {
    const { mails, texts } = await read(`${mbox(ONE)}From ${rest}\n${TWO}\n`);
    expect(texts).toEqual([ONE, TWO]);
    expect(mails[1]).toMatchObject({
      sender,
      receivedAt: Date.parse(`2026-03-03T${time}Z`),
      place: `f, byte ${mbox(ONE).length}`,
    });
  });

  it.each([
    ['CRLF', crlf(mbox(ONE, TWO))],
    ['both line ends', crlf(mbox(ONE)) + mbox(TWO)],
    ['a byte order mark', `\xef\xbb\xbf${mbox(ONE, TWO)}`],
    ['empty lines first', `\r\n \n${mbox(ONE, TWO)}`],
    ['no empty lines', SEPARATOR + ONE + SEPARATOR + TWO],
    ['no last line end', mbox(ONE, TWO).trimEnd()],
    [
      "Dovecot's own first message",
      mbox(letter("DON'T DELETE THIS MESSAGE -- FOLDER INTERNAL DATA", 'x\n', 'X-IMAP: 1 2\n'), ONE, TWO),
    ],
  ])('takes a file with %s', async (_, text) =>
    expect(await read(text)).toMatchObject({ texts: [ONE, TWO], faults: [] }),
  );

  it('splits at no line that only starts with From', async () => {
    const text = letter(
      '1',
      'From here\nTo: there\n\nFrom the desk of Ana\n\nFrom our call on Tue Mar  3 10:00:05 2026\nwe know\n',
    );
    expect((await read(mbox(text))).texts).toEqual([text]);
  });

  it('finds a separator wherever a read ends', async () => {
    for (let length = 2 ** 20 - 150; length < 2 ** 20 - 125; length++) {
      const long = letter('1', `${'x'.repeat(length)}\n`);
      expect((await read(mbox(long, TWO))).texts.map((text) => text.length)).toEqual([long.length, TWO.length]);
    }
  });

  it('holds little of a large file, and goes on after a message that is too large', async () => {
    const [head, tail, size] = [latin1(mbox(ONE)), latin1(`\n\n${mbox(TWO)}`), 70 * 2 ** 20];
    let most = 0;
    const file = {
      size,
      async read(start: number, length: number) {
        const bytes = Buffer.alloc((most = Math.max(most, length)), 'x').subarray(0, length);
        if (start < head.length) head.copy(bytes, 0, start);
        const at = size - tail.length - start;
        if (at < length) tail.copy(bytes, Math.max(0, at), Math.max(0, -at));
        return bytes;
      },
    };
    expect(await read('', 'mboxrd', file)).toMatchObject({
      texts: [TWO],
      faults: [expect.stringMatching(/^f, byte 0: The message has 73/)],
    });
    expect(most).toBe(2 ** 20);
  });

  it('turns state fields into flags, and drops them', async () => {
    const state = 'Status: RO\nX-Status: AFTD\nX-Keywords: $forwarded, Work\n  Later\nX-UID: 7\n';
    const thunderbird = letter('two', undefined, 'X-Mozilla-Status: 1003\n');
    expect(await read(mbox(letter('one', undefined, state), thunderbird))).toMatchObject({
      texts: [ONE, thunderbird],
      mails: [
        { flags: '\\Answered \\Flagged \\Deleted \\Seen \\Draft $Forwarded Later Work' },
        { flags: '\\Answered \\Seen $Forwarded' },
      ],
    });
  });

  it.each([
    ['mboxrd', 'From a\n>From b\n'],
    ...['default', 'mboxo', 'mboxcl', 'mboxcl2'].map((dialect) => [dialect, '>From a\n>>From b\n']),
  ])('unescapes as %s does', async (dialect, body) =>
    expect((await read(mbox(letter('1', '>From a\n>>From b\n')), dialect)).texts).toEqual([letter('1', body)]),
  );

  it('trusts a Content-Length only in its dialects, and only if a separator or the end follows', async () => {
    const body = `\n${SEPARATOR}Subject: quoted\n\nx\n`;
    const file = (length: number) => mbox(letter('1', body, `Content-Length: ${length}\n`), TWO);
    expect((await read(file(body.length), 'mboxcl2')).texts).toEqual([letter('1', body), TWO]);
    expect(await read(file(body.length - 5), 'mboxcl2')).toMatchObject({
      texts: { length: 3 },
      notes: [expect.stringContaining('not trusted')],
    });
    expect(await read(file(body.length))).toMatchObject({
      texts: { length: 3 },
      notes: [expect.stringContaining('use the dialect mboxcl2')],
    });
  });

  it.each([
    [`junk\n\n${mbox(ONE)}`, /^f, byte 0: An mbox starts with a separator.* 6 bytes were left out/],
    [`${mbox(ONE)}${SEPARATOR}`, /^f, byte 143: The file ends at this separator/],
    [`${mbox(ONE)}${SEPARATOR}Subject: cu`, /^f, byte 143: The file ends within this message's header/],
    [mbox(ONE, letter('2', 'x\n', 'Content-Length: 900\n')), /^f, byte 143: The file ends 897 bytes before/],
  ])('locates damage, and keeps the rest', async (text, fault) => {
    const { texts, faults } = await read(text, 'mboxcl');
    expect([texts[0], faults]).toEqual([ONE, [expect.stringMatching(fault)]]);
  });
});

describe('writing an mbox', () => {
  it.each([
    ['mboxrd', letter('1', '>From a\n>>From b\n')],
    ['default', letter('1', 'From a\n>From b\n')],
    ['mboxo', letter('1', '>From a\n>From b\n')],
    ['mboxcl', letter('1', '>From a\n>From b\n', 'Content-Length: 16\n')],
    ['mboxcl2', letter('1', 'From a\n>From b\n', 'Content-Length: 15\n')],
  ])('escapes as %s does', (dialect, stored) =>
    expect(write(letter('1', 'From a\n>From b\n'), dialect).text).toBe(mbox(stored)),
  );

  it.each(['mboxrd', 'mboxcl2'])('gives back every byte in %s', async (dialect) =>
    expect((await read(AWKWARD.map((text) => write(text, dialect).text).join(''), dialect)).texts).toEqual(AWKWARD),
  );

  it('replaces the state fields that a sender wrote, and says so', () => {
    const { text, notes } = write(letter('1', 'x\n', 'X-Status: D\n'), 'mboxrd', { flags: '\\Flagged \\Seen Work' });
    expect([text, notes]).toEqual([
      mbox(letter('1', 'x\n', 'Status: RO\nX-Status: F\nX-Keywords: Work\n')),
      [expect.stringContaining('x-status')],
    ]);
  });

  it.each([
    ['', 'MAILER-DAEMON@hub.test'],
    ['root', 'root@hub.test'],
    ['a@b\nFrom c', 'MAILER-DAEMON@hub.test'],
    [undefined, 'ana@one.test'],
  ])('writes the sender %j as an address', (sender, written) =>
    expect(write(ONE, 'default', { sender }).text).toBe(`From ${written} Tue Mar  3 10:00:05 2026\n${ONE}\n`),
  );

  it('ends a last line, and says so', () =>
    expect(write(letter('1', 'x'), 'mboxrd')).toEqual({
      text: mbox(letter('1', 'x\n')),
      notes: [expect.stringContaining('no line end')],
    }));
});
