import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Client, until } from '../../support/client.ts';
import { temporaryDirectory } from '../../support/command.ts';
import type { Home, RunningHub } from '../../support/home.ts';
import { AWKWARD, crlf, letter, mbox, readStore, readTree, RECEIVED, spooled, staffOf, writeTree } from './support.ts';

const LARGE = letter('large', `${'0123456789'.repeat(7)}\n`.repeat(100_000));

export function movingMail(home: Home) {
  describe(`moving mail in and out (${home.name})`, () => {
    let hub: RunningHub;
    let staff: ReturnType<typeof staffOf>;
    beforeAll(async () => void (staff = staffOf((hub = await home.startHub()))));
    afterAll(() => hub.close());

    it('imports a maildir once, in order, and exports the same bytes, flags, times and folders', async () => {
      const scratch = await temporaryDirectory();
      const texts = [...AWKWARD, LARGE, AWKWARD[0]];
      const source = await writeTree(join(scratch, 'in'), {
        ...Object.fromEntries(texts.map((text, at) => [`cur/${at}.host:2,${at === 1 ? 'FSXa' : ''}`, text])),
        'dovecot-keywords': '0 Urgent\n',
        '.Ports.&ZeVnLA-/new/1.host': letter('filed'),
        '.Empty/cur/': '',
      });
      const before = await readTree(source);
      await staff.create('a@hub.test');
      expect(await staff.mail('import', 'a@hub.test', source)).toMatchObject({
        code: 0,
        stdout: expect.stringContaining('Imported 8'),
      });
      const again = await staff.mail('import', 'A@hub.test', source, '--json');
      expect(JSON.parse(again.stdout)).toMatchObject({ added: 0, known: 8, faults: 0 });
      expect(await readTree(source)).toEqual(before);

      const held = await staff.held('a@hub.test');
      expect(held.map(({ text }) => text)).toEqual(texts.map(crlf));
      expect(held[1]).toMatchObject({ uid: 2, flags: '\\Flagged \\Seen Urgent', receivedAt: RECEIVED });

      const target = join(scratch, 'out');
      expect(await staff.mail('export', 'a@hub.test', target, '--format', 'maildir')).toMatchObject({ code: 0 });
      const written = await readTree(target);
      expect(Object.keys(written).filter((name) => name.startsWith('cur/'))).toEqual([
        expect.stringMatching(/:2,FSXa$/),
      ]);
      const essence = async (path: string) =>
        (await readStore(path)).mails.map(({ folder, text, flags, receivedAt }) => [folder, text, flags, receivedAt]);
      expect(await essence(target)).toEqual(await essence(source));
      expect((await readStore(target)).folders).toEqual(expect.arrayContaining(['Empty', 'Ports/日本']));
    });

    it('gives a mailbox to its owner as application/mbox, at once or by a job', async () => {
      const scratch = await temporaryDirectory();
      const [secret, other] = [await staff.create('b@hub.test'), await staff.create('c@hub.test')];
      await writeTree(scratch, { small: mbox(letter('one'), letter('two')), 'small.sbd/Large': mbox(LARGE) });
      expect(await staff.mail('import', 'b@hub.test', join(scratch, 'small'))).toMatchObject({ code: 0 });
      const [owner, path] = [new Client(hub.url, secret), '/mail/mailboxes/b@hub.test/mbox'];

      const small = await owner.call('GET', `${path}?folder=INBOX`);
      expect([small.headers.get('content-type'), small.text]).toEqual([
        'application/mbox',
        mbox(letter('one'), letter('two')),
      ]);

      const headers = { authorization: `Bearer ${secret}` };
      const ask = (target: string) => fetch(new URL(target, hub.url), { headers, redirect: 'manual' });
      const location = (await ask(path)).headers.get('location');
      const ready = await until(() => ask(location).then((answer) => answer.status !== 202 && answer));
      expect([ready.status, ready.headers.get('portico-messages')]).toEqual([302, '3']);
      const whole = await fetch(new URL(ready.headers.get('location'), hub.url));
      // S3 answers with the type that its link asks for, and its stand-in does not.
      const type =
        home.name === 'aws'
          ? new URL(whole.url).searchParams.get('response-content-type')
          : whole.headers.get('content-type');
      expect(type).toBe('application/mbox');
      expect((await whole.text()) === mbox(letter('one'), letter('two'), LARGE)).toBe(true);

      const stranger = new Client(hub.url, other);
      for (const target of [path, location, location.replace('b%40', 'c%40')])
        expect((await stranger.call('GET', target)).status).toBe(404);
      expect((await owner.call('GET', '/mail/mailboxes/b@hub.test/export?folder=INBOX')).status).toBe(403);
    });

    it('takes over a spool for its remaining recipients, holds frozen mail, and gives the queue back once', async () => {
      const scratch = await temporaryDirectory();
      const [done, journalled, waiting] = ['done@hub.test', 'journalled@hub.test', 'waiting@hub.test'];
      for (const address of [done, journalled, waiting]) await staff.create(address);
      const spool = await writeTree(join(scratch, 'spool'), {
        ...spooled('1aaaaa-000001-00', {
          tree: `NN ${done}\n`,
          recipients: [done, 'journalled@HUB.test', waiting, 'far@away.test'],
        }),
        'input/1aaaaa-000001-00-J': `${journalled}\n`,
        ...spooled('1aaaaa-000002-00', {
          options: '-frozen 1772532100\n--helo_name old.test\n',
          recipients: [waiting, 'far@away.test'],
        }),
      });
      const first = await staff.mail('import', waiting, spool, '--json');
      expect(JSON.parse(first.stdout)).toMatchObject({ delivered: 1, held: 2, queued: 0, left: 1 });
      expect(first).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/000001-00-H: .* far@away.test.*add --relay/),
      });
      const second = await staff.mail('import-queue', spool, '--relay', '--json');
      expect(JSON.parse(second.stdout)).toMatchObject({ delivered: 0, held: 0, known: 3, left: 1 });
      expect(second.stderr).toContain('No relay has been set');

      expect([await staff.held(done), await staff.held(journalled)]).toEqual([[], []]);
      const text = crlf('From: Ana <ana@one.test>\nSubject: 1aaaaa-000001-00\n\nHello.\n');
      expect(await staff.held(waiting)).toMatchObject([{ text, sender: 'ana@one.test', receivedAt: RECEIVED }]);
      expect((await staff.admin.get('/mail/queue')).messages).toMatchObject([
        { held: true, attempts: 0, recipients: [waiting, 'far@away.test'] },
      ]);

      expect(await staff.mail('export-queue', join(scratch, 'one'))).toMatchObject({ code: 0 });
      const [name] = Object.keys(await readTree(join(scratch, 'one'))).filter((file) => file.endsWith('-H'));
      expect(await readFile(join(scratch, 'one', name), 'latin1')).toMatch(
        /\n--helo_name old.test\n-body_linecount 1\n-frozen \d+\nXX\n2\n/,
      );
      expect((await staff.mail('export-queue', join(scratch, 'two'))).stdout).toContain('A spool has had it already');
      expect(await readTree(join(scratch, 'two'))).toEqual({});
    });
  });
}
