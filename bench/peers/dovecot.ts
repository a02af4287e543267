import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { freePorts, handOver, LOOPBACK, peerAccount, scratchFolder, startDaemon, type Account } from './scratch.ts';

const PASSWORD = 'scratch-dovecot';

export interface Dovecot {
  readonly host: string;
  readonly imapPort: number;
  readonly pop3Port: number;
  /** Any user name logs in with it, and gets a mailbox of its own. */
  readonly password: string;
  /** Holds a folder for each user, named in lower case. */
  readonly homes: string;
  /** A user's Maildir++, or the folder of its mbox files, where INBOX is `inbox`. Call `adopt` after writing there. */
  mailOf(user: string): string;
  /** Gives Dovecot the files that were written under `homes`. */
  adopt(): Promise<void>;
  log(): Promise<string>;
  /** New processes, on the same ports and files. */
  restart(): Promise<void>;
  /** Also removes its files. */
  close(): Promise<void>;
}

export interface DovecotOptions {
  readonly format?: 'maildir' | 'mbox';
  /** More lines for dovecot.conf. */
  readonly settings?: string;
}

/** Debian's Dovecot 2.3 on loopback, with no TLS, and with nothing of the machine's own configuration. */
export async function startDovecot({ format = 'maildir', settings = '' }: DovecotOptions = {}): Promise<Dovecot> {
  const folder = await scratchFolder('dovecot');
  const [imapPort, pop3Port] = (await freePorts(2)) as [number, number];
  const [homes, file] = [join(folder, 'homes'), join(folder, 'dovecot.conf')];
  await mkdir(homes);
  await writeFile(file, `${configuration(folder, format, await peerAccount(), imapPort, pop3Port)}${settings}\n`);
  await handOver(folder);
  const start = (): ReturnType<typeof startDaemon> => startDaemon('/usr/sbin/dovecot', ['-F', '-c', file], imapPort);
  let stop = await start();
  return {
    host: LOOPBACK,
    imapPort,
    pop3Port,
    password: PASSWORD,
    homes,
    mailOf: (user) => join(homes, user.toLowerCase(), 'mail'),
    adopt: () => handOver(homes),
    log: () => readFile(join(folder, 'log'), 'utf8'),
    async restart() {
      await stop();
      stop = await start();
    },
    async close() {
      await stop();
      await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

const loginService = (protocol: string, port: number): string => `service ${protocol}-login {
  chroot =
  inet_listener ${protocol} {
    port = ${port}
  }
  inet_listener ${protocol}s {
    port = 0
  }
}`;

const configuration = (folder: string, format: string, account: Account, imap: number, pop3: number): string => `
base_dir = ${folder}/run
state_dir = ${folder}/state
log_path = ${folder}/log
listen = ${LOOPBACK}
protocols = imap pop3
ssl = no
disable_plaintext_auth = no
auth_mechanisms = plain login
auth_failure_delay = 0
default_login_user = ${account.user}
default_internal_user = ${account.user}
default_internal_group = ${account.group}
first_valid_uid = 1
mail_max_userip_connections = 100
mail_location = ${format}:~/mail
namespace inbox {
  inbox = yes
  separator = /
}
passdb {
  driver = static
  args = password=${PASSWORD}
}
userdb {
  driver = static
  args = uid=${account.uid} gid=${account.gid} home=${folder}/homes/%Lu
}
service anvil {
  chroot =
  unix_listener anvil-auth-penalty {
    mode = 0
  }
}
${loginService('imap', imap)}
${loginService('pop3', pop3)}
`;
