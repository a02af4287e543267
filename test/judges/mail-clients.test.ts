import { mkdir, mkdtemp, readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ImapFlow } from 'imapflow';
import { describe, expect, it } from 'vitest';
import { literal } from '../../bench/peers/imap-client.ts';
import { mail, utf8, WRITTEN } from '../mail/mime-corpus.ts';
import { mailIn, PROFILES, startMailHub } from './mail-hub.ts';
import { PYTHON, run } from './run.ts';

const hub = await startMailHub();
const { ports, caFile } = hub;

/** With dots that SMTP and POP3 must stuff, trailing blanks, a long line and 8-bit text. */
const letter = (from: string, subject = 'Hello') =>
  mail(`From: ${from}\nSubject: ${subject}\nMessage-ID: <${subject}@client.test>\nContent-Type: text/plain; charset=utf-8\n
.\n..two\nFrom here \n${'x'.repeat(990)}\n${utf8('こんにちは')}\n`).toString('latin1');
const bytes = (wireText: string) => Buffer.from(wireText, 'latin1');

describe.each(PROFILES)('a mailbox in the %s profile', (profile) => {
  /** Programs run in a folder of their own, which is also their home. */
  async function start() {
    const [user, cwd] = [await hub.mailbox(profile), await mkdtemp(join(hub.folder, 'client-'))];
    const program = (name: string, args: string[], input = '') =>
      run('env', ['-i', `PATH=${process.env.PATH}`, `HOME=${cwd}`, 'LANG=C.UTF-8', 'TERM=vt100', name, ...args], {
        cwd,
        input,
      });
    const save = (name: string, text: string) => writeFile(join(cwd, name), text, { encoding: 'latin1', mode: 0o600 });
    const read = (name: string) => readFile(join(cwd, name), 'latin1');
    const imap = await user.logIn();
    const append = (folder: string, text: string) => imap.ok(`APPEND "${folder}" ${literal(bytes(text))}`);
    return { ...user, cwd, program, save, read, imap, append, message: letter(user.address) };
  }

  it("gives Python's imaplib and poplib the bytes that its smtplib sent", async () => {
    const { address, secret, port, message, imap } = await start();
    const input = JSON.stringify({ address, secret, port, ports, caFile, message }, (name, value) =>
      name === 'ports' ? { smtpPort: value.smtpPort, pop3Port: value.pop3Port } : value,
    );
    expect(JSON.parse(await run(PYTHON, ['test/judges/mail_client.py'], { input }))).toEqual({
      ...{ exists: '1', unseen: '', byImap: message, kept: [message, message] },
      ...{ stat: [1, message.length], byPop: message, top: message.slice(0, message.indexOf('\r\n\r\n') + 4) },
    });
    expect(await mailIn(imap)).toEqual([]);
  });

  it.each([
    ['STARTTLS and PLAIN', ['--port', ports.smtpPort, '--tls', '--auth', 'PLAIN']],
    ['TLS and LOGIN, pipelined', ['--port', ports.smtpsPort, '--tls-on-connect', '--auth', 'LOGIN', '--pipeline']],
  ])('takes mail from swaks by %s', async (_, options) => {
    const { address, secret, message, program, save, imap } = await start();
    // Swaks ends the last line itself.
    await save('mail', message.slice(0, -2));
    await program('swaks', [
      ...[
        '--server',
        '127.0.0.1',
        '--helo',
        'client.test',
        '--tls-verify',
        '--tls-ca-path',
        caFile,
        ...options.map(String),
      ],
      ...['--auth-user', address, '--auth-password', secret, '--from', address, '--to', address, '--data', '@mail'],
    ]);
    expect(await mailIn(imap)).toEqual([message]);
  });

  it('lets curl send, fetch by IMAP and POP3, and append', async () => {
    const { address, secret, port, message, program, save, read, imap } = await start();
    const curl = (...args: string[]) =>
      program('curl', ['-sS', '--cacert', caFile, '--user', `${address}:${secret}`, ...args]);
    await save('mail', message);
    await curl(
      `smtps://127.0.0.1:${ports.smtpsPort}/client.test`,
      '--mail-from',
      address,
      '--mail-rcpt',
      address,
      '-T',
      'mail',
    );
    await curl(`imaps://127.0.0.1:${port}/INBOX;UID=1`, '-o', 'by-imap');
    await curl(`pop3s://127.0.0.1:${ports.pop3sPort}/1`, '-o', 'by-pop3');
    await curl(`imaps://127.0.0.1:${port}/INBOX`, '-T', 'mail');
    expect([await read('by-imap'), await read('by-pop3'), ...(await mailIn(imap))]).toEqual(Array(4).fill(message));
  });

  it('lets imapflow list, download a part, move mail and hear of new mail', async () => {
    const { address, secret, port, append, message, imap } = await start();
    await append('INBOX', String(WRITTEN['nested parts']));
    const client = new ImapFlow({
      host: '127.0.0.1',
      port,
      secure: true,
      tls: { ca: hub.ca },
      // It will not answer the empty second challenge of docomo's AUTHENTICATE (3.3.2.5).
      auth: { user: address, pass: secret, ...(profile === 'docomo' && { loginMethod: 'LOGIN' }) },
      logger: false,
    });
    await client.connect();
    await client.mailboxCreate('仕事');
    expect((await client.list()).map(({ path }) => path)).toEqual(expect.arrayContaining(['INBOX', '仕事']));
    await client.mailboxOpen('INBOX');
    const { envelope, bodyStructure } = await client.fetchOne('1', { envelope: true, bodyStructure: true });
    expect([envelope.subject, ...bodyStructure.childNodes.map(({ type }) => type)]).toEqual([
      'outer',
      'multipart/alternative',
      'message/rfc822',
      'image/gif',
    ]);
    expect(String(Buffer.concat(await (await client.download('1', '3')).content.toArray()))).toBe('GIF89a');

    const heard = new Promise((resolve) => client.once('exists', resolve));
    void client.idle();
    await append('INBOX', message);
    expect(await heard).toMatchObject({ count: 2 });
    await client.messageMove('2', '仕事');
    await client.logout();
    expect([await mailIn(imap, '&TtVOiw-'), (await mailIn(imap)).length]).toEqual([[message], 1]);
  });

  it('lets mutt send, keep a copy, read, flag and delete', async () => {
    const { address, secret, port, program, save, read, imap, append, message } = await start();
    await save(
      'muttrc',
      `set hostname=client.test from=${address} ssl_ca_certificates_file=${caFile} imap_user=${address} imap_pass=${secret}
      set folder=imaps://localhost:${port}/ spoolfile=+INBOX record=+Sent delete=yes confirmcreate=no confirmappend=no
      set smtp_url=smtp://${address}@localhost:${ports.smtpPort}/ smtp_pass=${secret} sleep_time=0 wait_key=no`,
    );
    await append('INBOX', message);
    await imap.send('CREATE Sent');
    await program('mutt', ['-n', '-F', 'muttrc', '-s', '件名', address], 'Sent by mutt.\n');
    const [sent] = await mailIn(imap, 'Sent');
    expect([sent, (await mailIn(imap))[1]]).toEqual(
      Array(2).fill(expect.stringContaining('\r\n\r\nSent by mutt.\r\n')),
    );

    const keys = '<first-entry><pipe-message>cat >read<enter><delete-message><last-entry><flag-message><quit>';
    await save('keys', `source muttrc\nset sort=mailbox-order\npush "${keys}"\n`);
    // Its index needs a terminal.
    await program(PYTHON, ['-c', 'import pty; pty.spawn(["mutt", "-n", "-F", "keys"], stdin_read=lambda _: b"")']);
    expect(mail(await read('read')).toString('latin1')).toBe(message);
    expect(await mailIn(imap)).toEqual([expect.stringContaining('Sent by mutt.')]);
    expect((await imap.fetch('1', 'FLAGS'))[0].FLAGS).toContain('\\Flagged');
  });

  it.each(['IMAP', 'POP3'])('is emptied by fetchmail over %s', async (protocol) => {
    const { address, secret, port, program, save, read, imap, append, message } = await start();
    await append('INBOX', message);
    await save(
      'rc',
      `set invisible
      poll localhost protocol ${protocol} service ${protocol === 'IMAP' ? port : ports.pop3sPort} auth password
      user "${address}" password "${secret}" ssl sslcertfile "${caFile}" no rewrite mda "cat >fetched"`,
    );
    await program('fetchmail', ['--fetchmailrc', 'rc', '--pidfile', 'pid']);
    expect([mail(await read('fetched')).toString('latin1'), await mailIn(imap)]).toEqual([message, []]);
  });

  it('is synchronised both ways by isync, whose next run changes nothing', async () => {
    const { address, secret, port, cwd, program, save, read, imap, append } = await start();
    // 仕事 and 家族. isync 1.4 names its folders as the wire does.
    const [work, family] = ['&TtVOiw-', '&W7Zlzw-'];
    const [far, gone, near] = ['far', 'gone', 'near'].map((subject) => letter(address, subject));
    await imap.ok(`CREATE "${work}"`);
    for (const text of [far, gone]) await append(work, text);
    for (const name of ['cur', 'new', 'tmp']) await mkdir(join(cwd, 'mail', family, name), { recursive: true });
    await save(`mail/${family}/cur/1.near:2,S`, near.replaceAll('\r', ''));
    await save(
      'rc',
      [
        `IMAPStore far\nHost localhost\nPort ${port}\nUser ${address}\nPass ${secret}\nSSLType IMAPS\nSystemCertificates no\nCertificateFile ${caFile}`,
        `MaildirStore near\nPath ${cwd}/mail/\nInbox ${cwd}/mail/INBOX\nSubFolders Verbatim`,
        'Channel all\nFar :far:\nNear :near:\nPatterns *\nCreate Both\nExpunge Both\nSyncState *\n',
      ].join('\n\n'),
    );
    const sync = () => program('mbsync', ['-c', 'rc', '-a']);
    const files = async () =>
      (await readdir(join(cwd, 'mail'), { recursive: true })).filter((name) => /\/(cur|new)\//.test(name)).sort();
    // isync marks what it copies, so that it can find it again.
    const unmarked = (text: string) => text.replace(/^X-TUID: .*\r\n/m, '');

    await sync();
    const pulled = (await files()).filter((name) => name.startsWith(work));
    const texts = await Promise.all(
      pulled.map(async (name) => unmarked(mail(await read(`mail/${name}`)).toString('latin1'))),
    );
    expect(texts.toSorted()).toEqual([far, gone]);
    expect((await mailIn(imap, family)).map(unmarked)).toEqual([near]);

    for (const [at, name] of pulled.entries())
      await rename(
        join(cwd, 'mail', name),
        join(cwd, 'mail', name.replace('/new/', '/cur/') + (texts[at] === far ? 'F' : 'T')),
      );
    await imap.ok(`SELECT "${family}"`);
    await imap.ok('STORE 1 +FLAGS (\\Answered)');
    await sync();
    expect(await mailIn(imap, work)).toEqual([far]);
    expect((await imap.fetch('1', 'FLAGS'))[0].FLAGS).toContain('\\Flagged');
    expect((await files()).map((name) => name.split(':')[1])).toEqual(['2,F', '2,RS']);

    const state = async () => ({
      files: await files(),
      folders: (await hub.admin.get(`/mail/mailboxes/${address}`)).folders,
      records: await Promise.all([work, family].map((name) => read(`mail/${name}/.mbsyncstate`))),
    });
    const before = await state();
    await sync();
    expect(await state()).toEqual(before);
  });
});
