import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { startDovecot } from '../../../bench/peers/dovecot.ts';
import { AWKWARD, crlf, letter } from '../../mail/stores/support.ts';
import { run } from '../run.ts';
import { hubForFile, python } from './judge.ts';

const hub = hubForFile();

it("imports Dovecot's maildir as IMAP shows it, and exports one that Dovecot, Python and mblaze read the same", async () => {
  const dovecot = await startDovecot();
  onTestFinished(() => dovecot.close());
  const login = (user: string) => [dovecot.imapPort, user, dovecot.password];
  const flags = ['', '\\Seen', '\\Answered \\Flagged Work', '\\Deleted \\Draft', '\\Seen Later Work'];
  // Not in the order of their times, so that only Dovecot's UIDs give the order.
  await python('append', ...login('old'), [
    ...AWKWARD.map((text, at) => ['INBOX', flags[at], 1.6e9 - at * 1000, crlf(text)]),
    ['Ports/2026', 'Later $Forwarded', 1.5e9, crlf(letter('nested'))],
    ['&ZeVnLA- R&-D', '\\Seen', 1.4e9, crlf(letter('Japanese'))],
  ]);
  const original = await python('imap', ...login('old'));
  expect(original.INBOX.map(({ text }) => text)).toEqual(AWKWARD.map(crlf));

  const secret = await hub.staff().create('a@hub.test');
  await hub.mail('import', 'a@hub.test', dovecot.mailOf('old'));
  expect(await hub.imap('a@hub.test', secret)).toMatchObject(original);

  const exported = dovecot.mailOf('new');
  await hub.mail('export', 'a@hub.test', exported, '--format', 'maildir');
  expect(await python('maildir', exported)).toMatchObject({
    INBOX: ['Sab', 'DT', 'FRa', 'S', ''].map((letters, at) => [
      1.6e9 - (4 - at) * 1000,
      letters ? 'cur' : 'new',
      letters,
    ]),
    'Ports.2026': [[1.5e9, 'cur', 'Pa']],
    '&ZeVnLA- R&-D': [[1.4e9, 'cur', 'S']],
  });
  expect((await run('mlist', ['-S', exported])).trim().split('\n')).toHaveLength(2);
  await dovecot.adopt();
  const reread = await python('imap', ...login('new'));
  expect(reread.INBOX).toEqual(original.INBOX);
  expect(reread['&ZeVnLA- R&-D']).toEqual(original['&ZeVnLA- R&-D']);
  // Dovecot gives the specification's P no meaning.
  expect(reread['Ports/2026']).toEqual([{ ...original['Ports/2026'][0], flags: ['Later'] }]);
  expect(await python('maildir', join(exported, '.Ports.2026'))).toEqual({ INBOX: [[1.5e9, 'cur', 'Pa']] });
});
