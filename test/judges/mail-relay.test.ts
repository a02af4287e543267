import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { createTransport } from 'nodemailer';
import { afterAll, describe, expect, it } from 'vitest';
import { startExim } from './exim.ts';
import { mail, utf8 } from '../mail/mime-corpus.ts';
import { until } from '../support/client.ts';
import { mailIn, startMailHub } from './mail-hub.ts';

const hub = await startMailHub();
const exim = await startExim({
  recipientRules: `deny !authenticated = *
    deny local_parts = gone
      message = 550 5.1.1 Nobody has that address
    defer local_parts = busy
      condition = \${if !exists{$spool_directory/open}}`,
});
afterAll(() => exim.close());
await hub.admin.ok('PUT', '/mail/relay', {
  host: exim.host,
  port: exim.port,
  security: 'none',
  user: 'hub',
  password: 'relay',
});

async function send(...to: string[]) {
  const { address, secret, logIn } = await hub.mailbox();
  const raw = mail(
    `From: ${address}\nSubject: Out\nDate: Tue, 3 Mar 2026 11:00:00 +0000\n\n.\n..two\n${utf8('こんにちは')} \n`,
  );
  const options = { host: '127.0.0.1', port: hub.ports.smtpPort, name: 'client.test', ignoreTLS: true };
  await createTransport({ ...options, auth: { user: address, pass: secret } }).sendMail({
    envelope: { from: address, to },
    raw,
  });
  return { address, imap: await logIn(), sent: raw.toString('latin1') };
}

async function delivered(address: string) {
  const folder = join(exim.mailOf(address), 'new');
  const names = await readdir(folder).catch(() => []);
  return Promise.all(names.map(async (name) => mail(await readFile(join(folder, name), 'latin1')).toString('latin1')));
}
const arrival = (address: string) => until(async () => (await delivered(address))[0], `mail for ${address}`);
const queue = async () => (await hub.admin.get('/mail/queue')).messages;

describe('outgoing mail through Exim', () => {
  it('reaches each recipient with its sender and its bytes', async () => {
    const { address, sent } = await send('ann@far.test', 'bo@other.test');
    for (const recipient of ['ann@far.test', 'bo@other.test']) {
      const text = await arrival(recipient);
      expect(text).toContain(`Return-path: <${address}>\r\nEnvelope-to: ${recipient}\r\n`);
      expect(text.slice(-sent.length)).toBe(sent);
    }
  });

  it('is bounced for a refused recipient alone', async () => {
    const { imap } = await send('gone@far.test', 'here@far.test');
    await arrival('here@far.test');
    const bounce = await until(async () => (await mailIn(imap))[0], 'the bounce');
    expect((await simpleParser(bounce)).headers.get('content-type').value).toBe('multipart/report');
    expect(bounce.match(/^(Final-Recipient|Action|Status): .*(?=\r)/gm)).toEqual([
      'Final-Recipient: rfc822; gone@far.test',
      'Action: failed',
      'Status: 5.1.1',
    ]);
  });

  it('waits for a deferred recipient, and goes to no one twice', async () => {
    const { imap } = await send('busy@far.test', 'free@far.test');
    const waiting = await until(
      async () => (await queue()).find(({ lastError }) => lastError?.startsWith('451')),
      'a deferral',
    );
    expect(waiting.recipients).toEqual(['busy@far.test']);
    await writeFile(join(exim.spool, 'open'), '');
    await arrival('busy@far.test');
    await until(async () => (await queue()).length === 0, 'an empty queue');
    expect([(await delivered('free@far.test')).length, await mailIn(imap)]).toEqual([1, []]);
  });
});
