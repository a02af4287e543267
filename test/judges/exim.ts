import { execFile } from 'node:child_process';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import {
  freePorts,
  handOver,
  LOOPBACK,
  peerAccount,
  scratchFolder,
  startDaemon,
  type Account,
} from '../../bench/peers/scratch.ts';

const EXIM = '/usr/sbin/exim4';

export interface Exim {
  readonly host: string;
  /** Its SMTP port, if it listens. It takes any sender and any login, and mail for any address of plain characters. */
  readonly port: number;
  /** The spool directory, whose `input` holds the -H and -D files. Call `adopt` after writing there. */
  readonly spool: string;
  /** The maildir that an address's mail goes to. */
  mailOf(address: string): string;
  /** Runs Exim with this configuration, as in `run(['-odq', '-f', from, to], bytes)`. Gives its output as latin1. */
  run(args: readonly string[], input?: string | Buffer): Promise<string>;
  adopt(): Promise<void>;
  log(): Promise<string>;
  /** Also removes its files. */
  close(): Promise<void>;
}

export interface EximOptions {
  /** Whether it runs as an SMTP daemon. */
  readonly listens?: boolean;
  /** Where it delivers: a scratch Dovecot's `homes`, or else a folder of its own. */
  readonly homes?: string;
  /** More lines for the main section. */
  readonly settings?: string;
  /** Statements that judge each recipient first, such as `deny local_parts = gone`. */
  readonly recipientRules?: string;
}

/** Debian's Exim with a spool of its own. Its only transport writes maildirs, so no mail can leave the machine. */
export async function startExim(options: EximOptions = {}): Promise<Exim> {
  const folder = await scratchFolder('exim');
  const { listens = true, homes = join(folder, 'homes') } = options;
  const [[port], account] = [(await freePorts(1)) as [number], await peerAccount()];
  const [spool, file] = [join(folder, 'spool'), join(folder, 'exim.conf')];
  await mkdir(join(spool, 'input'), { recursive: true });
  await mkdir(homes, { recursive: true });
  await writeFile(file, configuration(folder, account, port, { ...options, homes }));
  await handOver(folder);
  const stop = listens ? await startDaemon(EXIM, ['-C', file, '-bdf'], port) : undefined;
  return {
    host: LOOPBACK,
    port,
    spool,
    mailOf: (address) => join(homes, address.toLowerCase(), 'mail'),
    async run(args, input = '') {
      const { uid, gid } = account;
      const settings = { uid, gid, cwd: folder, encoding: 'latin1', maxBuffer: 2 ** 28 } as const;
      const running = promisify(execFile)(EXIM, ['-C', file, ...args], settings);
      running.child.stdin!.on('error', () => {}).end(input);
      return (await running).stdout;
    },
    adopt: () => handOver(folder),
    log: () => readFile(join(folder, 'mainlog'), 'utf8'),
    async close() {
      await stop?.();
      await rm(folder, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

const configuration = (folder: string, account: Account, port: number, options: EximOptions): string => `
primary_hostname = exim.test
spool_directory = ${folder}/spool
log_file_path = ${folder}/%slog
pid_file_path = ${folder}/pid
exim_user = ${account.uid}
exim_group = ${account.gid}
trusted_users = ${account.uid}
deliver_drop_privilege
keep_environment =
timezone = UTC
local_interfaces = ${LOOPBACK}
daemon_smtp_ports = ${port}
disable_ipv6
host_lookup =
rfc1413_hosts =
tls_advertise_hosts =
smtp_accept_max = 0
smtp_accept_queue_per_connection = 0
acl_smtp_rcpt = recipient
acl_smtp_data = unverified
${options.settings ?? ''}

begin acl
recipient:
  ${options.recipientRules ?? ''}
  accept control = dkim_disable_verify
unverified:
  accept

begin routers
everyone:
  driver = accept
  address_data = \${lc:$local_part@$domain}
  condition = \${if match{$local_part@$domain}{\\N^\\w[\\w.+=-]*@[\\w.-]+$\\N}}
  transport = maildir

begin transports
maildir:
  driver = appendfile
  directory = ${options.homes}/$address_data/mail
  home_directory = ${options.homes}
  create_file = belowhome
  maildir_format
  return_path_add
  envelope_to_add

begin authenticators
plain:
  driver = plaintext
  public_name = PLAIN
  server_prompts = :
  server_condition = yes
  server_set_id = $auth2
`;
