import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { freePorts } from '../../bench/peers/scratch.ts';

export const PASSWORD = 'haslo-do-ftps-2027';

/** An operator's FTPS server on loopback. It demands TLS, the password, and a client certificate from `ca`. */
export async function startVsftpd({ cert, key, ca, isImplicit = false }) {
  const folder = await mkdtemp(join(tmpdir(), 'portico-vsftpd-'));
  const path = (name: string) => join(folder, name);
  const [root, [port]] = [path('root'), await freePorts(1)];
  // Its anonymous user, with a list of passwords, needs no account on the machine.
  const yes = `listen run_as_launching_user anonymous_enable secure_email_list_enable write_enable anon_upload_enable
    anon_mkdir_write_enable anon_other_write_enable ssl_enable allow_anon_ssl force_anon_logins_ssl force_anon_data_ssl
    require_ssl_reuse strict_ssl_read_eof require_cert validate_cert xferlog_enable`;
  const settings = {
    ...Object.fromEntries(yes.split(/\s+/).map((name) => [name, 'YES'])),
    implicit_ssl: isImplicit ? 'YES' : 'NO',
    seccomp_sandbox: 'NO',
    listen_address: '127.0.0.1',
    listen_port: port,
    anon_root: root,
    delay_failed_login: 0,
    ssl_ciphers: 'HIGH',
    email_password_file: path('passwords'),
    rsa_cert_file: path('cert'),
    rsa_private_key_file: path('key'),
    ca_certs_file: path('ca'),
    vsftpd_log_file: path('log'),
  };
  const conf = Object.entries(settings).map(([name, value]) => `${name}=${value}\n`);
  await mkdir(root);
  for (const [name, text] of Object.entries({ cert, key, ca, passwords: `${PASSWORD}\n`, conf: conf.join('') }))
    await writeFile(path(name), text);

  const child = spawn('/usr/sbin/vsftpd', [path('conf')], { stdio: 'ignore' });
  await once(child, 'spawn');
  const ended = once(child, 'exit');
  const isListening = () => {
    const socket = connect(port, '127.0.0.1');
    return once(socket, 'connect').then(
      () => !!socket.destroy(),
      () => false,
    );
  };
  await expect.poll(isListening, { timeout: 20_000 }).toBe(true);
  return {
    root,
    server: { host: '127.0.0.1', port, isImplicit, user: 'anonymous', password: PASSWORD },
    /** What arrived whole, in order, by the server's own log. */
    uploads: async () =>
      [...(await readFile(path('log'), 'utf8')).matchAll(/OK UPLOAD: .*?, "(.*?)"/g)].map(([, name]) =>
        name.slice(root.length + 1),
      ),
    async close() {
      child.kill();
      await ended;
      await rm(folder, { recursive: true });
    },
  };
}
