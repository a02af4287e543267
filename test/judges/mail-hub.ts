import { writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { afterAll } from 'vitest';
import { ImapClient } from '../../bench/peers/imap-client.ts';
import { Client } from '../support/client.ts';
import { embeddedHome, removeDirectory, scratchDirectory } from '../support/embedded-home.ts';

export const PROFILES = ['standard', 'docomo'] as const;
export const IPHONE_HOST = 'imap2.portico.test';

/** One hub for a whole file of judges, and a folder for their files. Each test makes its own mailboxes. */
export async function startMailHub() {
  const [hub, folder] = [await embeddedHome.startHub(), await scratchDirectory()];
  const clients: ImapClient[] = [];
  afterAll(async () => {
    for (const client of clients) client.close();
    await Promise.all([hub.close(), removeDirectory(folder)]);
  });
  const [admin, ports] = [new Client(hub.url, hub.adminToken), await hub.listeners()];
  await admin.ok('PUT', '/mail/settings', { hostnames: ['portico.test', IPHONE_HOST], domains: ['portico.test'] });
  const [ca, caFile] = [await admin.get('/mail/ca.pem'), join(folder, 'ca.pem')];
  await writeFile(caFile, ca);
  let mailboxes = 0;

  async function mailbox(profile = 'standard') {
    const address = `user${++mailboxes}@portico.test`;
    const { secret } = await admin.ok('PUT', `/mail/mailboxes/${address}`, { profile });
    /** IMAP over TLS, in its own profile. */
    const port = profile === 'docomo' ? ports.docomoPort : ports.imapsPort;
    async function logIn(servername?: string) {
      const isPlain = profile === 'standard';
      const socket = isPlain
        ? connect(ports.imapPort, '127.0.0.1')
        : connectTls({ host: '127.0.0.1', port, ca, servername });
      clients.push(await ImapClient.logIn(socket, address, secret));
      return clients.at(-1);
    }
    return { address, secret, port, logIn };
  }
  return { admin, ports, folder, ca, caFile, mailbox };
}

/** The bytes of every message in a folder. */
export async function mailIn(client: ImapClient, folder = 'INBOX') {
  if (/^\* 0 EXISTS/m.test(await client.ok(`EXAMINE "${folder}"`))) return [];
  return (await client.fetch('1:*', 'BODY.PEEK[]')).map((items) => items['BODY[]'] as string);
}
