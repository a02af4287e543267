import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startDovecot } from '../../../bench/peers/dovecot.ts';
import {
  AWKWARD,
  crlf,
  letter,
  readStore,
  readTree,
  RECEIVED,
  SEPARATOR,
  writeTree,
} from '../../mail/stores/support.ts';
import { UNFIT } from '../../mail/stores/unfit.ts';
import { temporaryDirectory } from '../../support/command.ts';
import { run } from '../run.ts';
import { hubForFile, python } from './judge.ts';

const hub = hubForFile();
const MAILDIR = { 'cur/': '', 'new/': '', 'tmp/': '' };

/** Has mutt copy all of one store to another. It needs a terminal, and stops if `timeout` puts it in the background. */
async function muttCopies(from: string, to: string, home: string) {
  const keys = `<tag-pattern>~A<enter><tag-prefix><copy-message><kill-line>${to}<enter><exit>`;
  const settings = `set folder=${home} spoolfile=${from} confirmappend=no confirmcreate=no sort=mailbox-order sleep_time=0 quit=yes`;
  await writeFile(join(home, 'muttrc'), `${settings}\npush "${keys}"\n`);
  await run('script', [
    '-qec',
    `env HOME=${home} TERM=vt100 timeout --foreground 60 mutt -n -R -F ${home}/muttrc -f ${from}`,
    '/dev/null',
  ]);
}

async function mailboxOf(address: string, texts: string[], info = (_at: number) => '') {
  const scratch = await temporaryDirectory();
  await writeTree(scratch, Object.fromEntries(texts.map((text, at) => [`in/cur/${at}:2,${info(at)}`, text])));
  await hub.staff().create(address);
  await hub.mail('import', address, join(scratch, 'in'));
  return scratch;
}

it('exports the default format by every rule of RFC 4155, and each part decodes to what it was', async () => {
  const fit = letter('fit', 'From here, nothing\n>From there, nothing\n');
  const scratch = await mailboxOf('a@hub.test', [fit, ...UNFIT]);
  const report = await hub.mail(
    'export',
    'a@hub.test',
    join(scratch, 'out'),
    '--format',
    'mbox',
    '--dialect',
    'default',
    '--json',
  );
  const changed = new Set(JSON.parse(report).notes.flatMap(({ places }) => places));
  expect([...changed].sort()).toEqual(UNFIT.map((_, at) => `INBOX, UID ${at + 2}`));

  const file = await readFile(join(scratch, 'out'), 'latin1');
  expect(file).not.toMatch(/[\0\r\x80-\xff]|^.{999}/m);
  expect((await hub.staff().admin.call('GET', '/mail/mailboxes/a@hub.test/mbox')).text).toBe(file);
  const [before, ...entries] = file.split(/^From [\w.-]+@[\w.-]+ Tue Mar {2}3 10:00:05 2026\n/m);
  expect([before, entries.length, entries[0]]).toEqual(['', 1 + UNFIT.length, `${fit}\n`]);
  for (const entry of entries) expect(entry).toMatch(/\n\n$/);

  const [given, written] = await Promise.all(
    [UNFIT, entries.slice(1).map((entry) => entry.slice(0, -1))].map((texts) => python('decoded', texts)),
  );
  // In base64 a text has mail's own line ends.
  const shown = (parts) =>
    parts.map(({ type, subject, name, content }) => ({
      type,
      subject,
      name,
      content: content?.replaceAll('\r\n', '\n'),
    }));
  expect(written.map(shown)).toEqual(given.map(shown));
  const nested = written[6].map(({ type, encoding }) => `${type} ${encoding}`);
  expect(nested).toEqual([
    'multipart/mixed 7bit',
    'text/plain null',
    'text/html quoted-printable',
    'message/rfc822 7bit',
    'text/plain quoted-printable',
    'application/mbox base64',
  ]);
  expect(written[7][0]).toMatchObject({
    dated: true,
    addresses: [
      ['Núñez, José', 'jose@xn--espaa-rta.test'],
      ['', 'root@hub.test'],
      ['Bo', 'bo@two.test'],
    ],
  });
});

it('exports mboxrd that mutt, Python, formail, mblaze and Dovecot count as we do', async () => {
  const scratch = await mailboxOf('b@hub.test', AWKWARD, (at) => ['', 'S', 'RS', 'FT', 'D'][at]);
  const dovecot = await startDovecot({ format: 'mbox' });
  onTestFinished(() => dovecot.close());
  const file = join(dovecot.mailOf('b'), 'inbox');
  await hub.mail('export', 'b@hub.test', file, '--format', 'mbox');
  const text = await readFile(file, 'latin1');

  expect(await python('mbox', file)).toEqual(
    ['', 'OR', 'AOR', 'DFO', 'OT'].map((flags) => [SEPARATOR.slice(5, -1), flags]),
  );
  await writeTree(join(scratch, 'mutt'), MAILDIR);
  await muttCopies(file, join(scratch, 'mutt'), scratch);
  expect(Object.keys(await readTree(join(scratch, 'mutt')))).toHaveLength(AWKWARD.length);
  expect(await run('formail', ['-s', 'wc', '-c'], { input: text })).toMatch(/^(\d+\n){5}$/);
  await writeTree(join(scratch, 'mblaze'), MAILDIR);
  await run('sh', ['-c', `mdeliver -M ${scratch}/mblaze < ${file}`]);
  const [escaped] = Object.values(await readTree(join(scratch, 'mblaze'))).filter((message) =>
    message.includes('from lines'),
  );
  expect([Object.keys(await readTree(join(scratch, 'mblaze'))).length, escaped.trimEnd()]).toEqual([
    AWKWARD.length,
    AWKWARD[0].trimEnd(),
  ]);

  await dovecot.adopt();
  const flags = [[], ['\\Seen'], ['\\Answered', '\\Seen'], ['\\Deleted', '\\Flagged'], ['\\Draft']];
  expect((await python('imap', dovecot.imapPort, 'b', dovecot.password)).INBOX).toMatchObject(
    flags.map((list) => ({ flags: list, seconds: RECEIVED / 1000 })),
  );
});

it('imports the files of Python, mutt, Dovecot and mblaze, also when they are joined', async () => {
  const scratch = await temporaryDirectory();
  const body = 'First.\n\nFrom here on\n';
  const pair = (program: string) => [letter(`${program} 1`, body), letter(`${program} 2`, body)];
  await python(
    'write_mbox',
    join(scratch, 'python'),
    pair('python').map((text, at) => [at ? 'RF' : '', text]),
  );
  for (const program of ['mutt', 'mblaze'])
    await writeTree(join(scratch, `${program}-in`), {
      ...MAILDIR,
      'cur/1:2,': pair(program)[0],
      'cur/2:2,FS': pair(program)[1],
    });
  await muttCopies(join(scratch, 'mutt-in'), join(scratch, 'mutt'), scratch);
  await writeFile(
    join(scratch, 'mblaze'),
    await run('mexport', ['-S', ...['1:2,', '2:2,FS'].map((name) => join(scratch, 'mblaze-in/cur', name))]),
  );
  const dovecot = await startDovecot({ format: 'mbox' });
  onTestFinished(() => dovecot.close());
  const messages = pair('dovecot').map((text, at) => [
    'Box',
    at ? '\\Seen \\Flagged' : '',
    RECEIVED / 1000,
    crlf(text),
  ]);
  await python('append', dovecot.imapPort, 'c', dovecot.password, messages);
  const paths = {
    python: join(scratch, 'python'),
    mutt: join(scratch, 'mutt'),
    mblaze: join(scratch, 'mblaze'),
    dovecot: join(dovecot.mailOf('c'), 'Box'),
  };

  const essence = (mails) =>
    mails.map(({ text, flags }) => [
      /^Subject: (.*)\r/m.exec(text)[1],
      flags,
      text.slice(text.indexOf('\r\n\r\n') + 4),
    ]);
  const expected = (program: string) =>
    ['', '\\Flagged \\Seen'].map((flags, at) => [`${program} ${at + 1}`, flags, crlf(body)]);
  for (const [program, path] of Object.entries(paths)) {
    const { mails, faults } = await readStore(path);
    expect([essence(mails).sort(), faults]).toEqual([expected(program), []]);
  }
  await writeFile(
    join(scratch, 'joined'),
    Buffer.concat(await Promise.all(Object.values(paths).map((path) => readFile(path)))),
  );
  await hub.staff().create('c@hub.test');
  await hub.mail('import', 'c@hub.test', join(scratch, 'joined'));
  expect(essence(await hub.staff().held('c@hub.test')).sort()).toEqual(Object.keys(paths).sort().flatMap(expected));
  expect((await readStore(dovecot.mailOf('c'))).mails.map(({ folder }) => folder)).toEqual(['Box', 'Box']);
});

it('exports a NeXT index whose offsets, dates and time a separate reader confirms', async () => {
  const rich =
    'Next-Reference: Getting_Closer___.attach, 1/1\nFrom: joe@hollowood.test (Joseph Hollowood)\nSubject: Getting Closer...\n\n';
  const texts = [letter('unread'), letter('read'), letter('deleted'), rich, 'To: bo@two.test\n\nNo From or Subject.\n'];
  const scratch = await mailboxOf('d@hub.test', texts, (at) => ['', 'S', 'ST', 'S', 'S'][at]);
  await hub.mail('export', 'd@hub.test', join(scratch, 'Out.mbox'), '--format', 'next');
  const strings = ['unread', 'read', 'deleted'].map((subject) => `Ana <ana@one.test>\0${subject}\0\0`);
  strings.push('joe@hollowood.test (Joseph Hollowood)\0Getting Closer...\0Getting_Closer___.attach\0', '\0\0\0');
  const senders = ['ana@one.test', 'ana@one.test', 'ana@one.test', 'joe@hollowood.test', 'MAILER-DAEMON@hub.test'];
  expect(await python('next_index', join(scratch, 'Out.mbox'))).toEqual({
    ...{ magic: 0xd9758, fresh: true, mystery: [0, 0, 0, 0, 0], rest: 0 },
    records: texts.map((text, at) => ({
      text: `From ${senders[at]} Tue Mar  3 10:00:05 2026\n${text}\n`,
      date: [2026, 3, 3],
      marks: ['*   ', '    ', 'd   ', ' r  ', '    '][at],
      strings: strings[at],
    })),
  });
});
