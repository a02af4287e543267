import { describe, expect, it } from 'vitest';
import { Client } from '../../support/client.ts';
import { letter, Talk, type Post } from '../talk.ts';

const ODD = {
  'dots and eight bits': 'Subject: \xa4\xa2\r\n\r\n.\r\n..\r\n.a\r\nFrom me\r\n\xff\xfe trailing \t\r\n\r\n',
  'no header': 'Just text\r\n',
  'broken MIME': 'Content-Type: multipart/mixed; boundary="x\r\nFrom: <<@\r\n\r\n--x\r\n--y--\r\n',
  'a bare CR, a bare LF and a NUL': 'Subject: a\r\n\r\nb\rc\nd\0e\r\n',
  'a line of 100,000 bytes': letter('long', 'x'.repeat(100_000)),
};

export function delivery(post: Post) {
  describe('mail sent by SMTP', () => {
    it.each(Object.entries(ODD))('comes back unchanged by IMAP and POP3, with %s', async (_, text) => {
      const [from, to] = [await post.mailbox(), await post.mailbox()];
      expect(await (await post.smtp(from)).mail(from.address, [to.address.toUpperCase()], text)).toMatch(/^250/);
      expect(await (await post.imap(to)).bodies()).toEqual([text]);
      const pop3 = await post.pop3(to);
      expect(await pop3.ask('STAT')).toBe(`+OK 1 ${text.length}`);
      await pop3.ask('RETR 1');
      expect((await pop3.upTo('\r\n.\r\n')).slice(0, -3).replace(/(?<=^|\r\n)\./g, '')).toBe(text);
    });

    it('is never relayed for a stranger, and not for a login while there is no relay', async () => {
      const box = await post.mailbox();
      const stranger = await post.smtp();
      for (const to of ['x@away.example', 'x%away.example@example.org', '"x@away.example"@example.org'])
        expect(await stranger.mail(box.address, [to], letter(1))).toMatch(/^5/);
      expect(await (await post.smtp(box)).mail(box.address, ['x@away.example'], letter(1))).toMatch(/^550 .*no relay/);
      expect((await post.admin.get('/mail/queue')).messages).toEqual([]);
      expect(await stranger.mail('x@away.example', [box.address], letter(1))).toMatch(/^250/);
      expect(await stranger.mail('', [box.address], letter(2))).toMatch(/^250/);
    });

    it('must name its login as sender and author', async () => {
      const [box, other] = [await post.mailbox({ sendsAs: ['noc@example.net'] }), await post.mailbox()];
      const [smtp, to] = [await post.smtp(box), [other.address]];
      expect(await smtp.mail(other.address, to, letter(1))).toMatch(/^553/);
      for (const from of [other.address, `${box.address}, ${other.address}`, `${box.address}\r\nFROM: x@away.example`])
        expect(await smtp.mail(box.address, to, `From: ${from}\r\n${letter(1)}`)).toMatch(/^550 From names/);
      expect(await smtp.mail('noc@example.net', to, `From: NOC <NOC@example.net>\r\n${letter(1)}`)).toMatch(/^250/);
      const forged = `From: ${box.address}\r\nChat-Version: 1.0\r\n${letter(1)}`;
      expect(await (await post.smtp()).mail('x@away.example', to, forged)).toMatch(/^550 Log in/);
      expect(await (await post.imap(other)).bodies()).toHaveLength(1);
    });

    it('is refused for a mailbox that is disabled, and deferred for one that is full', async () => {
      const [off, small] = [
        await post.mailbox({ disabled: true }),
        await post.mailbox({ quota: { bytes: 50, messages: 9 } }),
      ];
      const smtp = await post.smtp();
      expect(await smtp.mail('', [off.address], letter(1))).toMatch(/^550 .*disabled/);
      const replies = [];
      for (const subject of [1, 2, 3])
        replies.push((await smtp.mail('', [small.address], letter(subject))).slice(0, 3));
      expect(replies).toEqual(['250', '250', '452']);
      expect(await (await post.imap()).ending(`LOGIN ${off.address} ${off.secret}`)).toMatch(/^NO/);
    });

    it('gets rising UIDs when it comes in parallel, and a row in the journal', async () => {
      const box = await post.mailbox();
      const watcher = await post.imap(box);
      await watcher.ok('SELECT INBOX');
      const senders = await Promise.all([1, 2, 3, 4].map(() => post.smtp()));
      let isDone = false;
      const sending = Promise.all(
        senders.map(async (smtp, at) => {
          for (const number of [1, 2, 3])
            expect(await smtp.mail('', [box.address], letter(`${at}.${number}`))).toMatch(/^250/);
        }),
      ).finally(() => (isDone = true));
      const upTo = (count) => ['* SEARCH', ...Array.from({ length: count }, (_, at) => at + 1)].join(' ');
      while (!isDone) {
        const found = (await watcher.ok('UID SEARCH ALL')).find((line) => line.startsWith('* SEARCH'));
        expect(found).toBe(upTo(found.split(' ').length - 2));
      }
      await sending;
      expect(await watcher.ok('UID SEARCH ALL')).toContain(upTo(12));
      const own = new Client(post.running.url, box.secret);
      expect((await own.get(`/mail/mailboxes/${box.address}/journal`)).entries).toHaveLength(12);
      expect((await own.call('GET', `/mail/mailboxes/${(await post.mailbox()).address}/journal`)).status).toBe(404);
    });

    it('can start TLS, which forgets the login', async () => {
      const box = await post.mailbox();
      const smtp = await post.smtp(box);
      expect(await smtp.smtp('STARTTLS')).toMatch(/^220/);
      await smtp.secure(post.ca);
      await smtp.smtp('EHLO client.example');
      expect(await smtp.mail(box.address, ['x@away.example'], letter(1))).toMatch(/^550 .*who log in/);
      expect(await smtp.smtp(`AUTH PLAIN ${btoa(`\0${box.address}\0wrong`)}`)).toMatch(/^535/);
    });
  });

  describe('POP3', () => {
    async function filled() {
      const box = await post.mailbox();
      await (await post.imap(box)).append('INBOX', letter(1, 'a\r\n.b\r\nc'), ['(Protected)', letter(2)], 'No end');
      return box;
    }

    it('lists, shows and marks as RFC 1939 says', async () => {
      const pop3 = await post.pop3(await filled());
      const lines = async (command) => (await pop3.ask(command), pop3.upTo('\r\n.\r\n'));
      expect(await lines('LIST')).toBe('1 24\r\n2 21\r\n3 6\r\n.\r\n');
      expect(await lines('TOP 1 2')).toBe('Subject: 1\r\n\r\na\r\n..b\r\n.\r\n');
      expect(await lines('top 1 0')).toBe('Subject: 1\r\n\r\n.\r\n');
      expect(await lines('RETR 3')).toBe('No end\r\n.\r\n');
      expect(await pop3.ask('DELE 1')).toMatch(/^\+OK/);
      expect([await pop3.ask('STAT'), await pop3.ask('LIST 3')]).toEqual(['+OK 2 27', '+OK 3 6']);
      for (const bad of [
        'DELE 1',
        'RETR 1',
        'LIST 1',
        'RETR 0',
        'RETR 4',
        'RETR 0x2',
        'RETR',
        'TOP 2',
        'TOP 2 -1',
        'STAT 1',
        'USER x',
        'APOP a b',
        '',
      ])
        expect(await pop3.ask(bad), bad).toMatch(/^-ERR/);
      await pop3.ask('RSET');
      expect(await pop3.ask('STAT')).toBe('+OK 3 51');
    });

    it('deletes only at QUIT, never protected mail, and keeps each unique id', async () => {
      const box = await filled();
      const broken = await post.pop3(box);
      const [, , id] = (await broken.ask('UIDL 2')).split(' ');
      await broken.ask('DELE 1');
      await broken.send('').socket.end();
      await broken.rest();
      const pop3 = await post.pop3(box);
      expect(await pop3.send('STAT\r\nDELE 1\r\nDELE 2\r\nDELE 3\r\nQUIT\r\n').rest()).toEqual([
        '+OK 3 51',
        ...Array(4).fill(expect.stringMatching(/^\+OK/)),
      ]);
      expect(await (await post.imap(box)).bodies()).toEqual([letter(2)]);
      expect(await (await post.pop3(box)).ask('UIDL 1')).toBe(`+OK 1 ${id}`);
    });

    it('takes nothing before a login, and starts TLS without the commands that came with STLS', async () => {
      const box = await post.mailbox();
      const pop3 = await Talk.open(post.ports.pop3Port);
      for (const early of ['STAT', 'PASS x', 'RETR 1']) expect(await pop3.ask(early)).toMatch(/^-ERR/);
      expect(await pop3.ask(`STLS\r\nUSER ${box.address}`)).toMatch(/^\+OK/);
      await pop3.secure(post.ca);
      expect(await pop3.ask(`PASS ${box.secret}`)).toBe('-ERR Send USER first.');
      expect(await pop3.ask(`AUTH PLAIN ${btoa(`\0${box.address}\0wrong`)}`)).toMatch(/^-ERR \[AUTH\]/);
      expect(await pop3.ask(`AUTH PLAIN ${btoa(`\0${box.address}\0${box.secret}`)}`)).toMatch(/^\+OK/);
      expect((await Talk.open(post.ports.pop3sPort, { ca: post.ca })).greeting).toMatch(/^\+OK/);
    });
  });
}

/** @param otherPort gives the IMAP port of another process on the same data */
export function twoProcesses(post: Post, otherPort: () => Promise<number>) {
  it("sessions on two processes see each other's changes, with the right numbers", async () => {
    const box = await post.mailbox();
    const [here, there] = [await post.imap(box), await post.imap(box, await otherPort())];
    await here.append('INBOX', ...[1, 2, 3, 4].map((number) => letter(number)));
    for (const session of [here, there]) await session.ok('SELECT INBOX');
    expect(await there.ask('i IDLE')).toMatch(/^\+/);
    await here.ok('STORE 2 +FLAGS.SILENT (\\Deleted)');
    expect(await there.line()).toBe('* 2 FETCH (FLAGS (\\Deleted) UID 2)');
    await here.ok('EXPUNGE');
    expect(await there.line()).toBe('* 2 EXPUNGE');
    await (await post.smtp()).mail('', [box.address], letter(5));
    expect(await there.line()).toBe('* 4 EXISTS');
    await there.send('DONE\r\n').answer('i');

    await there.ok('UID STORE 1,4 +FLAGS (\\Deleted)');
    expect(await there.ok('EXPUNGE')).toEqual(['* 1 EXPUNGE', '* 2 EXPUNGE']);
    // Until it may be told, the other keeps its numbers, and can still read what has gone.
    expect(await here.ok('FETCH 3 BODY.PEEK[]')).toEqual(['* 4 EXISTS', `* 3 FETCH (BODY[] {21}\r\n${letter(4)})`]);
    expect(await here.ok('SEARCH ALL')).toEqual(['* SEARCH 2 4']);
    expect(await here.ok('NOOP')).toEqual(['* 1 EXPUNGE', '* 2 EXPUNGE', '* 1 RECENT']);
    expect(await here.ok('FETCH 1:* UID')).toEqual(['* 1 FETCH (UID 3)', '* 2 FETCH (UID 5)']);
  });
}
