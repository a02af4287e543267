import { mkdir, readdir, rename, rm, symlink, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { openSource } from '../../../cli/mail/stores/open-store.ts';
import { portico, temporaryDirectory } from '../../support/command.ts';
import {
  AWKWARD,
  convertStore,
  crlf,
  letter,
  mbox,
  nextMailbox,
  readStore,
  readTree,
  RECEIVED,
  reportOf,
  SEPARATOR,
  spooled,
  writeTree,
} from './support.ts';

const treeOf = async (files) => writeTree(await temporaryDirectory(), files);
const fresh = async () => join(await temporaryDirectory(), 'out');
const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));
const ID = '1aaaaa-000001-00';

describe('a maildir', () => {
  it('takes flags from the info, the time from the file, and nothing from the name', async () => {
    const { mails, faults } = await readStore(
      await treeOf({
        'cur/1000000000.a,S=5:2,DFPRST': letter('all'),
        'cur/2:1,experiment': crlf(letter('CRLF')),
        'cur/3;2,Sb': gzipSync(letter('packed', 'x\n', 'Return-Path: <>\n')),
        ...Object.fromEntries(
          ['cur/.hidden', 'tmp/4', '.qmail', 'bulletintime', 'bulletinlock', 'seriallock'].map((name) => [name, 'x']),
        ),
      }),
    );
    expect(faults).toEqual([]);
    expect(mails).toMatchObject([
      { flags: '', extras: { maildir: { info: '1,experiment' } }, text: crlf(letter('CRLF')) },
      { flags: '\\Seen', extras: { maildir: { letters: 'b' } }, sender: '' },
      { flags: '\\Answered \\Flagged \\Deleted \\Seen \\Draft $Forwarded', receivedAt: RECEIVED },
    ]);
  });

  it("keeps Dovecot's order, and follows files that move while it is read", async () => {
    const root = await treeOf({
      'new/a': letter('a'),
      'new/b': letter('b'),
      'new/c': letter('c'),
      'cur/': '',
      'dovecot-uidlist': '3 V1 N4\n1 :c\n2 W9 :b\n3 :a\n',
    });
    const report = reportOf();
    const mails = (await openSource(root, report, {})).folders[0].read()[Symbol.asyncIterator]();
    expect((await mails.next()).value.place).toMatch(/new\/c$/);
    await rename(join(root, 'new/b'), join(root, 'cur/b:2,S'));
    await rename(join(root, 'new/c'), join(root, 'cur/c:2,S'));
    await rm(join(root, 'new/a'));
    expect([(await mails.next()).value.flags, (await mails.next()).done]).toEqual(['\\Seen', true]);
    expect(report).toMatchObject({ faults: [], notes: matching(/new\/a: It was deleted/) });
  });

  it('writes unique names, flags in ASCII order, and only unflagged mail to new', async () => {
    const [from, to] = [
      await treeOf({ 'cur/1:2,SZRF': letter('1'), 'cur/2:2,': letter('2') }),
      await treeOf({ 'tmp/theirs': 'x' }),
    ];
    await convertStore(from, to, 'maildir');
    expect(await convertStore(from, to, 'maildir')).toMatchObject({ added: 0, known: 2 });
    const name = String.raw`\d{10}\.M\d{1,6}P${process.pid}Q\d+R[\da-f]+\.[^:/]+`;
    expect(Object.keys(await readTree(to))).toEqual(
      matching(RegExp(`^cur/${name}:2,FRSZ$`), RegExp(`^new/${name}$`), /^tmp\/theirs$/),
    );
  });

  it("names each keyword past a folder's 26", async () => {
    const keywords = Array.from({ length: 27 }, (_, at) => `k${10 + at}`).join(' ');
    const from = await treeOf({ inbox: mbox(letter('1', 'x\n', `X-Keywords: ${keywords}\n`)) });
    expect((await convertStore(from, await fresh(), 'maildir')).notes).toContainEqual(
      expect.stringContaining('The keyword k36 was lost'),
    );
  });
});

describe('names in a store', () => {
  it('follow no link out of the source', async () => {
    const outside = await treeOf({ 'cur/secret': letter('secret') });
    const root = await treeOf({ 'cur/1': letter('own'), '.Sent/cur/2': letter('sent') });
    await symlink(join(outside, 'cur/secret'), join(root, 'cur/3'));
    await symlink(outside, join(root, '.Linked'));
    await symlink('.Sent', join(root, '.Alias'));
    const { mails, faults } = await readStore(root);
    expect(mails.map(({ text }) => text)).toEqual([letter('own'), letter('sent')].map(crlf));
    expect(faults).toEqual(matching(/\.Linked: This link leads out/, /cur\/3: This link leads out/));
  });

  it('follow no link out of the target', async () => {
    const [outside, to] = [await temporaryDirectory(), await temporaryDirectory()];
    await symlink(outside, join(to, '.Sent'));
    await expect(convertStore(await treeOf({ '.Sent/cur/1': letter('1') }), to, 'maildir')).rejects.toThrow(
      'is a link',
    );
    expect(await readdir(outside)).toEqual([]);
  });

  it("never take a NeXT message's directory for a path", async () => {
    const text = letter('1', '', 'Next-Reference: ../secret.attach, 1/1\n');
    const root = await treeOf({ 'box/mbox': mbox(text), 'secret.attach/file': 'secret' });
    expect(await readStore(join(root, 'box'))).toMatchObject({
      mails: [{ text: crlf(text) }],
      faults: matching(/byte 0: Its attachments should be in/),
    });
    const to = await fresh();
    await convertStore(join(root, 'box'), to, 'next');
    expect(await readdir(join(to, '..'))).toEqual(['out']);
  });

  it.each(['maildir', 'mbox', 'next'])('come back from %s, whatever they hold', async (format) => {
    const names = ['%2Ehidden', 'v1%2E2', 'a%2Esbd', 'a', 'mbox', 'cur', '100%', '%252E', 'R&-D', 'INBOX.&ZeVnLA-'];
    const from = await treeOf(Object.fromEntries(names.map((name) => [`.${name}/new/1`, letter(name)])));
    const to = await fresh();
    expect((await convertStore(from, to, format)).faults).toEqual([]);
    const expected = ['.hidden', 'v1.2', 'a.sbd', 'a', 'mbox', 'cur', '100%', '%2E', 'R&D', 'INBOX/日本'];
    expect((await readStore(to)).mails.map(({ folder }) => folder).sort()).toEqual(expected.sort());
  });
});

describe('a NeXT mailbox', () => {
  const messages = [...' >*dD+'].map((status, at) => ({ text: letter(`${at}`), status, year: at ? 2026 : 126 }));
  const sound = nextMailbox(messages);
  const FLAGS = ['\\Seen', '\\Seen', '', '\\Deleted \\Seen', '\\Deleted \\Seen', '\\Flagged \\Seen'];
  const patched = (at: number, byte: number) => Buffer.from(sound.table_of_contents).fill(byte, at, at + 1);

  it('has the flags of its index, also after a copy has changed its time', async () => {
    const root = await treeOf(sound);
    expect(await readStore(root)).toMatchObject({
      format: 'next',
      notes: [],
      mails: FLAGS.map((flags) => ({ flags })),
    });
    expect((await readStore(root)).mails.map(({ extras }) => extras.next)).toEqual([
      undefined,
      { status: '>' },
      undefined,
      undefined,
      { status: 'D' },
      undefined,
    ]);
    await utimes(join(root, 'mbox'), 1, 1);
    expect(await readStore(root)).toMatchObject({
      notes: matching(/another time.*flags were kept/),
      mails: FLAGS.map((flags) => ({ flags })),
    });
  });

  it.each([
    ['missing', undefined, /There is no index/],
    ['of another kind', patched(1, 9), /byte 0: This is not the number/],
    ['cut short', sound.table_of_contents.subarray(0, 80), /byte 74: The index ends within record 2 of 6/],
    ['with a record of no length', patched(35, 0), /byte 32: This record is too short/],
    ['with a wrong offset', patched(39, 3), /byte 32: This record's offset, 3, meets no separator/],
    ['with a wrong length', patched(41, 1), /byte 32: This record overlaps/],
  ])('is rebuilt from an index that is %s', async (_, index, note) => {
    const read = await readStore(await treeOf({ mbox: sound.mbox, ...(index && { table_of_contents: index }) }));
    expect(read).toMatchObject({
      faults: [],
      notes: matching(note),
      mails: messages.map(({ text }) => ({ text: crlf(text), flags: '\\Seen' })),
    });
  });

  it('trusts its index over a separator in a body', async () => {
    const text = letter('quoting', `\n${SEPARATOR}Subject: quoted\n\ntext\n`);
    expect((await readStore(await treeOf(nextMailbox([{ text, status: '*' }])))).mails).toMatchObject([
      { text: crlf(text) },
    ]);
  });

  it('reports an mbox that ends before its index does', async () => {
    const read = await readStore(await treeOf({ ...sound, mbox: mbox(letter('0'), letter('1')) }));
    expect(read).toMatchObject({
      mails: [{}, {}],
      faults: matching(/mbox, byte \d+: .* 4 messages may be cut short or missing/),
    });
  });
});

describe('an Exim spool', () => {
  const sound = spooled(ID);
  const [H, D] = Object.keys(sound);

  it.each([
    ['a lone -H', { [H]: sound[H] }, /-H: It is half of a message/],
    ['a lone -D', { [D]: sound[D] }, /-D: It is half of a message/],
    [
      'a renamed file',
      { ...sound, [D]: '1aaaaa-000009-00-D\nHello.\n' },
      /-D, byte 0: .*true name may be 1aaaaa-000009-00-D/,
    ],
    [
      'a header that is cut short',
      { ...sound, [H]: sound[H].slice(0, -5) },
      /-H, byte \d+: The file ends within a header/,
    ],
    [
      'too few recipients',
      { ...sound, [H]: sound[H].replace('\n1\n', '\n2\n') },
      /-H, byte \d+: This should be a recipient/,
    ],
  ])('reports %s, and reads on', async (_, files, fault) => {
    const read = await readStore(await treeOf({ ...files, ...spooled('1bbbbb-000001-00') }));
    expect(read).toMatchObject({ faults: matching(fault), mails: [{ queued: { id: '1bbbbb-000001-00' } }] });
  });

  it('holds a message whose body is cut short, and one that was only a test', async () => {
    const read = await readStore(
      await treeOf({ ...sound, [D]: `${ID}-D\nHel`, ...spooled('1bbbbb-000001-00', { options: '-N\n' }) }),
    );
    expect(read).toMatchObject({
      faults: matching(/-D, byte 22: The body ends after 0 of its 1/),
      mails: [{ queued: { isHeld: true } }, { queued: { isHeld: true } }],
    });
  });

  it('goes to another spool byte for byte', async () => {
    const files = {
      ...spooled(ID, { options: '-unknown x\n', tree: 'NN a@b\n' }),
      ...spooled('1bbbbb-000001-00', { options: '-spool_file_wireformat\n', body: 'a\r\nb\r\n' }),
    };
    const to = await fresh();
    await convertStore(await treeOf(files), to, 'exim');
    expect(await readTree(to)).toEqual(files);
  });
});

describe('converting', () => {
  const SOURCES = {
    maildir: { 'cur/1:2,RSXa': letter('1'), 'dovecot-keywords': '0 Urgent\n', '.Old/new/2': letter('2') },
    mbox: { inbox: mbox(letter('1', undefined, 'Status: R\nX-Status: T\n')) },
    next: nextMailbox([{ text: letter('1'), status: '>' }]),
    exim: spooled(ID, { options: '-frozen 1\n' }),
  };
  const [LETTER, SENDER, STATUS, IDLE] = ['letters X', 'envelope sender', "index's status", 'no recipients'];
  const QUEUE = ["Exim's caller", "envelope's recipients", 'frozen was lost'];
  const LOST = {
    maildir: {
      maildir: [],
      mbox: [LETTER, 'holds one folder'],
      next: [LETTER, 'flag \\Answered', 'flag Urgent'],
      exim: ['flag \\Answered', 'flag \\Seen', 'flag Urgent', LETTER, IDLE, IDLE, 'folder Old'],
    },
    mbox: { maildir: [SENDER], mbox: [], next: ['flag \\Draft'], exim: ['flag \\Seen', 'flag \\Draft', IDLE] },
    next: { maildir: [STATUS, SENDER], mbox: [STATUS], next: [], exim: ['flag \\Seen', STATUS, IDLE] },
    exim: { maildir: [...QUEUE, SENDER], mbox: QUEUE, next: QUEUE, exim: [] },
  };
  const pairs = Object.keys(LOST).flatMap((from) => Object.keys(LOST).map((to) => [from, to]));

  it.each(pairs)('%s to %s keeps the bytes and the time, and names each thing lost', async (from, to) => {
    const [source, target] = [await treeOf(SOURCES[from]), await fresh()];
    const report = await convertStore(source, target, to);
    expect(report).toMatchObject({ faults: [], notes: LOST[from][to].map((words) => expect.stringContaining(words)) });
    const [before, after] = [await readStore(source), await readStore(target)];
    expect([before.format, after.format, after.faults]).toEqual([from, to, []]);
    const essence = ({ mails }) => mails.map(({ text, receivedAt }) => `${receivedAt} ${text}`).sort();
    expect(essence(after)).toEqual(essence(before));
  });

  it.each(['maildir', 'mbox', 'next', 'exim'])('keeps awkward bytes through %s', async (format) => {
    const texts = [...AWKWARD.map(crlf), `${crlf(letter('two CRs'))}a\r\r\n\0\r\n`];
    const to = await fresh();
    await convertStore(await treeOf(Object.fromEntries(texts.map((text, at) => [`new/${at}`, text]))), to, format);
    expect((await readStore(to)).mails.map(({ text }) => text).sort()).toEqual(texts.sort());
  });

  it('prints what was lost, does the rest after a fault, and then fails', async () => {
    const from = await treeOf({ inbox: `${mbox(letter('ring\x07', 'x\n', 'X-Status: A\n'))}${SEPARATOR}` });
    const to = await fresh();
    await mkdir(to);
    const [converted, inspected] = await Promise.all([
      portico(['mail', 'convert', from, to, '--format', 'next']),
      portico(['mail', 'inspect', from, '--list']),
    ]);
    expect(converted.stdout).toMatch(
      /^The flag \\Answered was lost.\n {2}.*inbox, byte 0\n\nConverted 1 message from an mbox in the dialect mboxrd/,
    );
    for (const { code, stderr } of [converted, inspected])
      expect([code, stderr]).toEqual([1, expect.stringMatching(/inbox, byte \d+: The file ends at this separator/)]);
    expect(inspected.stdout).toMatch(/INBOX +2026-03-03T10:00:05Z +\d+ +ana@one.test +\\Answered +ring\\u0007/);
  });
});
