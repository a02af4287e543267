import { connect } from 'node:net';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { letter, literal, postOf, Talk } from '../mail/talk.ts';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { fuzz } from './fuzz.ts';

const post = postOf(alone(embeddedHome, 'mail'));

const IMAP = [
  'FETCH 1:2,* ( UID FLAGS BODY.PEEK[ 1.HEADER.FIELDS ( To "Cc" ) ] <0.10> BODY[ 2.MIME ] ENVELOPE )',
  'UID STORE 1:* +FLAGS.SILENT ( \\Seen $Label )',
  'SEARCH CHARSET UTF-8 OR ( FROM "a" NOT SEEN ) SINCE 1-Feb-1994 UID 1:4 HEADER To b',
  `APPEND INBOX ( \\Draft ) "01-Feb-1994_21:52:25_-0800" LITERAL`,
  ...[
    'LIST "" %',
    'LSUB a *',
    'STATUS INBOX ( MESSAGES UNSEEN )',
    'CREATE a/b',
    'RENAME a/b c',
    'DELETE c',
    'COPY 1 a/b',
  ],
  ...[
    'SUBSCRIBE c',
    'UID EXPUNGE 9',
    'ID ( "a" NIL )',
    'SETQUOTA "" ( STORAGE 1 )',
    'ENABLE X',
    'EXAMINE INBOX',
    'SELECT INBOX',
  ],
];
const POP3 = ['RETR 1', 'TOP 1 2', 'LIST 1', 'UIDL 1', 'DELE 2', 'RSET', 'STAT', 'CAPA', 'USER a'];
const ODD = [
  '',
  ' ',
  '(',
  ')',
  '"',
  '\\',
  '[',
  ']',
  '*',
  '%',
  '0',
  '-1',
  '4294967296',
  '1e3',
  '\0',
  '\xff',
  '\r',
  '{',
  '{5}x',
  '&',
  '&AAA-',
  '../',
  'NIL',
  '__proto__',
  'constructor',
  'LITERAL',
];

/** A good command with some of its words replaced. */
const commandFrom = (commands: string[]) =>
  fc
    .tuple(
      fc.constantFrom(...commands),
      fc.array(fc.tuple(fc.nat(30), fc.constantFrom(...ODD, ...commands.join(' ').split(' '))), { maxLength: 2 }),
    )
    .map(([command, changes]) => {
      const words = command.split(' ');
      for (const [at, word] of changes) words[at % (words.length + 1)] = word;
      return words
        .join(' ')
        .replace(/(?<=[([]) | (?=[)\]<])/g, '')
        .replace(/_(?=[\d-])/g, ' ');
    });

it.each(['imapsPort', 'docomoPort'])('IMAP on %s gives each command one tagged line, and never fails', async (port) => {
  const errors = vi.spyOn(process.stderr, 'write');
  onTestFinished(() => errors.mockRestore());
  const imap = await post.imap(await post.mailbox(), post.ports[port]);
  await imap.append('INBOX', letter(1), 'Content-Type: multipart/mixed; boundary=x\r\n\r\n--x\r\n\r\na\r\n--x\r\n');
  const outcomes = await fuzz(commandFrom(IMAP), 1500, async (command) => {
    await imap.ok('SELECT INBOX');
    const lines = await imap.imap(command.replaceAll('LITERAL', literal('a\r\nb')));
    expect(lines.at(-1)).toMatch(/^(OK|NO|BAD) (?!\[UNAVAILABLE)[ -~]+$/);
    for (const line of lines.slice(0, -1)) expect(line).toMatch(/^\* /);
    return lines.at(-1).split(' ')[0];
  });
  expect(Object.keys(outcomes).sort()).toEqual(['BAD', 'NO', 'OK']);
  expect(errors).not.toHaveBeenCalled();
});

it('POP3 answers each command once', async () => {
  const box = await post.mailbox();
  await (await post.imap(box)).append('INBOX', letter(1), letter(2));
  const pop3 = await post.pop3(box);
  const outcomes = await fuzz(commandFrom(POP3), 1000, async (command) => {
    const answer = await pop3.send(`${command}\r\nNOOP\r\n`).upTo('+OK Still here.\r\n');
    expect(answer).toMatch(/^(-ERR [ -~]+\r\n|\+OK [ -~]+\r\n([^]*\r\n\.\r\n)?)\+OK Still here\.\r\n$/);
    return answer.split(' ')[0];
  });
  expect(Object.keys(outcomes).sort()).toEqual(['+OK', '-ERR']);
});

it.each(['imapPort', 'pop3Port', 'smtpPort', 'imapsPort'])(
  'random bytes at %s end in a closed connection',
  async (port) => {
    const noise = fc.array(fc.oneof(fc.uint8Array({ maxLength: 200 }), fc.constant(Buffer.from('\r\n'))));
    await fuzz(noise, 50, async (chunks) => {
      const socket = connect(post.ports[port], '127.0.0.1').on('error', () => undefined);
      await new Promise((resolve) => socket.resume().end(Buffer.concat(chunks)).on('close', resolve));
      return 'closed';
    });
    expect((await Talk.open(post.ports.imapPort)).greeting).toMatch(/^\* OK/);
  },
);
