import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { portico, temporaryDirectory } from '../../support/command.ts';
import { embeddedHome } from '../../support/embedded-home.ts';
import { ANA, BEN, CY, openChatHub, PNG } from './support.ts';

it("chats from the command line, by the hub's API and by IMAP and SMTP over TLS", async () => {
  const { hub, admin, ana, ben, cy } = await openChatHub(embeddedHome);
  const { imapsPort, smtpPort } = await hub.listeners();
  const folder = await temporaryDirectory();
  const [photo, password, ca, saved] = ['mast.png', 'password', 'ca.pem', 'saved'].map((name) => join(folder, name));
  await writeFile(photo, PNG, 'base64');
  await writeFile(password, `${ben.client.secret}\n`);
  await writeFile(ca, await admin.get('/mail/ca.pem'));
  const account = [
    '--address',
    BEN,
    '--imap',
    `imaps://localhost:${imapsPort}`,
    '--smtp',
    `smtp://127.0.0.1:${smtpPort}`,
    '--password-file',
    password,
  ];
  const asAna = (...args: string[]) =>
    portico(['mail', 'chat', ...args], { PORTICO_URL: hub.url, PORTICO_MAIL_PASSWORD: ana.client.secret });
  const asBen = (...args: string[]) => portico(['mail', 'chat', ...args, ...account, '--ca', ca]);

  const { conversation: id } = JSON.parse((await asAna('group', 'create', 'Crew', BEN, CY, '--json')).stdout);
  await asAna('send', id, 'Look\x1b[2J\nhere', '--file', photo);
  const { id: poll } = JSON.parse((await asAna('poll', id, 'When?', 'Monday', 'Tuesday', '--pin', '--json')).stdout);
  expect(await asBen('vote', poll, '2')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Sent \w{20} to \w{24}\.\n$/),
  });
  const { stdout } = await asBen('show', id);
  expect(stdout).toContain('  Look\\u001b[2J\n  here\n');
  expect(stdout).toContain('  Poll: When?\n  1. Monday (votes: 0)\n  2. Tuesday (votes: 1, yours)');
  expect((await ben.conversation(id)).unread).toBe(0);
  await asAna('save', /\[file (\S+)\] mast.png, image\/png, 69 bytes/.exec(stdout)[1], saved);
  expect(await readFile(saved, 'base64')).toBe(PNG);

  const [closing, untrusted, stranger, blocking, profile] = await Promise.all([
    asBen('close', poll, '1'),
    portico(['mail', 'chat', 'list', ...account]),
    portico(['mail', 'chat', 'list', '--data', folder]),
    asAna('block', CY),
    asAna('profile', '--name', 'Ana', '--receipts'),
  ]);
  expect(closing).toMatchObject({ code: 1, stderr: 'portico: Only its sender may close a message.\n' });
  expect(untrusted).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^portico: Cannot log in at localhost.*certificate.*\n$/),
  });
  expect(stranger.stderr).toBe(
    "portico: Give the mailbox's password in PORTICO_MAIL_PASSWORD or by --password-file.\n",
  );
  expect([blocking.stdout, profile.stdout]).toEqual([
    expect.stringMatching(/blocked +yes/),
    expect.stringMatching(/receipts +yes/),
  ]);
  await cy.say(ANA, 'Unheard');
  expect((await asAna('list')).stdout.trim().split('\n')).toEqual([
    expect.stringMatching(/^CONVERSATION/),
    expect.stringMatching(`^${id} +Crew +0`),
  ]);
});
