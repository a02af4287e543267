import { describe, expect, it } from 'vitest';
import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';
import { letter, literal, postOf, Talk } from './talk.ts';

// Expected lines follow RFC 3501 and each extension's own RFC. The judges compare more with Dovecot.
const post = postOf(alone(embeddedHome, 'mail'));

async function session(...messages) {
  const box = await post.mailbox();
  const imap = await post.imap(box);
  await imap.append('INBOX', ...messages);
  await imap.ok('EXAMINE INBOX');
  await (await post.imap(box)).ok('SELECT INBOX');
  await imap.ok('SELECT INBOX');
  return Object.assign(imap, { box });
}

const listed = async (imap, command) => (await imap.ok(command)).map((line) => line.slice('* LIST '.length));

describe('a session', () => {
  it('starts TLS without the commands that came with STARTTLS', async () => {
    const box = await post.mailbox();
    const imap = await Talk.open(post.ports.imapPort);
    expect(imap.greeting).toMatch(/^\* OK \[CAPABILITY IMAP4rev1 .*STARTTLS AUTH=PLAIN/);
    expect(await imap.ask(`a STARTTLS\r\nb LOGIN ${box.address} ${box.secret}`)).toMatch(/^a OK/);
    await imap.secure(post.ca);
    expect([await imap.imap('LIST "" *'), await imap.ending('STARTTLS')]).toEqual([
      ['BAD Log in first.'],
      expect.stringMatching(/^BAD/),
    ]);
  });

  it('logs in by literals, PLAIN or LOGIN, and as nobody else', async () => {
    const [box, other] = [await post.mailbox(), await post.mailbox()];
    const plain = (as, secret) => `AUTHENTICATE PLAIN ${btoa(`${as}\0${box.address}\0${secret}`)}`;
    const imap = await post.imap();
    for (const command of [
      plain(other.address, box.secret),
      plain('', other.secret),
      `LOGIN ${box.address} ${post.running.adminToken}`,
      'LOGIN "" ""',
    ])
      expect(await imap.ending(command)).toMatch(/^NO \[AUTHENTICATIONFAILED\]/);
    expect([await imap.ask('a AUTHENTICATE LOGIN'), await imap.ask('*')]).toEqual([
      '+ VXNlcm5hbWU6',
      expect.stringMatching(/^a BAD/),
    ]);
    await imap.ok(`LOGIN ${literal(box.address.toUpperCase())} ${literal(box.secret)}`);
    await (await post.imap()).ok(plain('', box.secret));
  });

  it('answers commands that were sent ahead in order, also after the client has closed its side', async () => {
    const box = await post.mailbox();
    const imap = await Talk.open(post.ports.imapPort);
    imap.socket.end(
      `a LOGIN ${box.address} ${box.secret}\nb APPEND INBOX ${literal('x')}\r\nc STATUS INBOX (MESSAGES)\r\n`,
    );
    expect((await imap.rest()).map((line) => line.slice(0, 4))).toEqual(['a OK', 'b OK', '* ST', 'c OK']);
  });

  it('refuses what is past its limits, and stays in step', async () => {
    const imap = await session(letter(1));
    expect(await imap.ending('APPEND INBOX {99999999999}')).toMatch(/^NO \[TOOBIG\] .*52428800/);
    expect(await imap.ending(`SEARCH TEXT ${literal('a LOGOUT\r\n'.repeat(30_000))} ALL`)).toMatch(
      /^BAD A command may have/,
    );
    expect(await imap.ending(`SEARCH ${'('.repeat(5000)}ALL${')'.repeat(5000)}`)).toMatch(/^BAD .*deeper than 100/);
    expect(await imap.ending(`SEARCH ${'NOT '.repeat(5000)}ALL`)).toMatch(/^BAD/);
    expect(await imap.ending(`STORE 1 FLAGS (${'k'.repeat(501)})`)).toMatch(/^NO \[LIMIT\]/);
    await imap.ok(`CREATE ${'a'.repeat(400)}`);
    expect(await imap.ok(`LIST "" "${'*a%'.repeat(200)}b"`)).toEqual([]);
    expect(await imap.send('x'.repeat(300_000)).rest()).toEqual([expect.stringMatching(/^\* BYE A line may have/)]);
    expect(await (await post.imap()).send('a LOGIN {9000+}\r\n').rest()).toEqual([expect.stringMatching(/^\* BYE/)]);
  });

  it("quotes none of a client's line ends back", async () =>
    expect(await (await session()).imap(`SELECT ${literal('a\r\n* 9 EXISTS')}`)).toEqual([
      expect.stringMatching(/^NO [ -~]+$/),
    ]));

  it('is told BYE when another deletes its folder', async () => {
    const imap = await session();
    await imap.ok('CREATE a');
    await imap.ok('SELECT a');
    await (await post.imap(imap.box)).ok('DELETE a');
    expect(await imap.send('a NOOP\r\n').rest()).toEqual(['a OK Done.', '* BYE The selected folder has been deleted.']);
  });
});

describe('folders', () => {
  it('are listed by pattern, with parents that only hold others', async () => {
    const imap = await session();
    for (const name of ['a/b/c', 'a/d/', '"x y"', '&ZeVnLIqe-', 'inbox/z', '__proto__', 'NIL'])
      await imap.ok(`CREATE ${name}`);
    expect(await listed(imap, 'LIST "" %')).toEqual([
      '(\\HasChildren) "/" INBOX',
      '(\\HasNoChildren) "/" "NIL"',
      '(\\HasNoChildren) "/" __proto__',
      '(\\Noselect \\HasChildren) "/" a',
      '(\\HasNoChildren) "/" "x y"',
      '(\\HasNoChildren) "/" &ZeVnLIqe-',
    ]);
    expect(await listed(imap, 'LIST a/ *c')).toEqual(['(\\HasNoChildren) "/" a/b/c']);
    expect(await listed(imap, 'LIST "" ""')).toEqual(['(\\Noselect) "/" ""']);
    await imap.ok('SUBSCRIBE a/d');
    expect([await listed(imap, 'LSUB "" a%'), await listed(imap, 'LSUB "" a*')]).toEqual([
      ['(\\Noselect) "/" a'],
      ['() "/" a/d'],
    ]);
    for (const command of [
      'CREATE a/d',
      'CREATE INBOX',
      'CREATE a//b',
      'CREATE ../a',
      'DELETE a',
      'DELETE INBOX',
      'SELECT a',
      'RENAME a/d a/b/c',
      'RENAME q r',
    ])
      expect(await imap.ending(command), command).toMatch(/^NO/);
  });

  it('never repeat a UIDVALIDITY or a UID', async () => {
    const imap = await session();
    const seen = [];
    for (let round = 0; round < 3; round++) {
      await imap.ok('CREATE a');
      seen.push(await imap.ending(`APPEND a ${literal('x')}`));
      await imap.ok('DELETE a');
      seen.push(await imap.ending(`APPEND INBOX (\\Deleted) ${literal('x')}`));
      await imap.ok('EXPUNGE');
    }
    expect(new Set(seen).size).toBe(6);
  });

  it('take the mail of a renamed INBOX, which stays', async () => {
    const imap = await session(letter(1));
    expect(await imap.ok('RENAME INBOX old')).toEqual(['* 1 EXPUNGE']);
    expect([await imap.bodies('old'), await imap.bodies()]).toEqual([[letter(1)], []]);
  });
});

describe('messages', () => {
  it('are recent to the first session that selects them', async () => {
    const box = await post.mailbox();
    const [first, second] = [await post.imap(box), await post.imap(box)];
    await first.append('INBOX', letter(1));
    const counts = [];
    for (const [imap, verb] of [
      [second, 'EXAMINE'],
      [first, 'SELECT'],
      [second, 'SELECT'],
    ])
      counts.push((await imap.ok(`${verb} INBOX`))[1]);
    expect(counts).toEqual(['* 1 RECENT', '* 1 RECENT', '* 0 RECENT']);
  });

  it('are seen by a fetch that does not peek, unless the folder is only examined', async () => {
    const imap = await session(letter(1), letter(2));
    expect(await imap.ok('FETCH 1 (RFC822.HEADER BODY.PEEK[TEXT]<1.3> BODY.PEEK[]<99.1>)')).toEqual([
      '* 1 FETCH (RFC822.HEADER {14}\r\nSubject: 1\r\n\r\n BODY[TEXT]<1> {3}\r\nell BODY[]<99> {0}\r\n)',
    ]);
    expect(await imap.ok('UID FETCH 1 RFC822.TEXT')).toEqual([
      '* 1 FETCH (UID 1 FLAGS (\\Seen) RFC822.TEXT {7}\r\nHello\r\n)',
    ]);
    await imap.bodies();
    expect(await imap.ok('SEARCH SEEN')).toEqual(['* SEARCH 1']);
  });

  it('take keywords in any case, and announce new ones', async () => {
    const imap = await session(letter(1));
    expect(await imap.ok('STORE 1 +FLAGS (Work WORK \\seen)')).toEqual([
      expect.stringMatching(/^\* FLAGS \(.* Work\)$/),
      expect.stringMatching(/^\* OK \[PERMANENTFLAGS \(.* Work \\\*\)\]/),
      '* 1 FETCH (FLAGS (\\Seen Work))',
    ]);
    expect([await imap.ok('SEARCH KEYWORD work'), await imap.ok('STORE 1 -FLAGS work')]).toEqual([
      ['* SEARCH 1'],
      ['* 1 FETCH (FLAGS (\\Seen))'],
    ]);
    expect(await imap.ending('STORE 1 FLAGS (\\Other)')).toMatch(/^BAD/);
  });

  it('that the client has not heard of are not meant by its 1:*', async () => {
    const imap = await session(letter(1));
    await (await post.smtp()).mail('', [imap.box.address], letter(2));
    await imap.ok('STORE 1:* +FLAGS.SILENT (\\Deleted)');
    await imap.ok('CLOSE');
    expect(await imap.bodies()).toEqual([letter(2)]);
  });

  it('move with their UIDs announced first (RFC 6851), and a copy outlives its original', async () => {
    const large = letter(3, 'x'.repeat(50_000));
    const imap = await session(letter(1), letter(2), large);
    await imap.ok('CREATE a');
    expect(await imap.ok('UID MOVE 3,1 a')).toEqual([
      expect.stringMatching(/^\* OK \[COPYUID \d+ 1,3 1:2\]/),
      '* 1 EXPUNGE',
      '* 2 EXPUNGE',
    ]);
    await imap.ok('SELECT a');
    await imap.ok('COPY 2 INBOX');
    await imap.ok('DELETE a');
    expect(await imap.bodies()).toEqual([letter(2), large]);
  });

  it('are searched by the keys that read them', async () => {
    const imap = await session(
      [
        '"01-Feb-1994 12:00:00 +0000"',
        'From: Ana <ana@a.example>\r\nTo: bo@b.example\r\nDate: 7 Feb 1994 23:30 -0800\r\nSubject: =?utf-8?B?5pel5pys?=\r\nX-Empty:\r\n\r\nalpha\r\n',
      ],
      'Cc: cy@c.example\r\nBcc: di@d.example\r\nDate: 8 Feb 1994 00:30 +0900\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: base64\r\n\r\nQ0FGw4k=\r\n',
    );
    const utf8 = (text) => literal(Buffer.from(text).toString('latin1'));
    const expected = {
      1: [
        'FROM ANA',
        'TO b.example',
        `CHARSET UTF-8 SUBJECT ${utf8('日本')}`,
        `CHARSET ISO-2022-JP SUBJECT ${literal('\x1b$BF|\x1b(B')}`,
        'HEADER x-empty ""',
        'BODY alpha',
        'TEXT ana@',
        'SENTON 7-Feb-1994',
        'SENTBEFORE "8-Feb-1994"',
        'ON 1-Feb-1994',
        'SMALLER 140',
        'NOT (CC cy SEEN) NOT BCC di',
      ],
      2: [
        'CC cy',
        'BCC di',
        `CHARSET UTF-8 BODY ${utf8('café')}`,
        'SENTSINCE 8-Feb-1994',
        'LARGER 140',
        'OR SEEN NOT FROM ana',
        'UID 9:*',
      ],
    };
    for (const [number, searches] of Object.entries(expected))
      for (const keys of searches) expect(await imap.ok(`SEARCH ${keys}`), keys).toEqual([`* SEARCH ${number}`]);
    expect(await imap.ending('SEARCH CHARSET X-NONE ALL')).toMatch(/^NO \[BADCHARSET/);
    for (const keys of ['ON 30-Feb-1994', 'UNALL', 'LARGER -1', '0', 'OR ALL'])
      expect(await imap.ending(`SEARCH ${keys}`)).toMatch(/^BAD/);
  });
});
