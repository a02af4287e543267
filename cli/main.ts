#!/usr/bin/env node
import { Argument, Command, InvalidArgumentError, Option } from 'commander';
import { ProblemError } from '../client/client.ts';
import { flagOfPort, MAIL_PORT_NAMES, USUAL_MAIL_PORTS } from '../server/endpoint.ts';
import { SERVICE_NAMES } from '../server/services.ts';
import { DataSetError } from '../shared/platform/data-set.ts';
import { LOG_LEVELS } from '../shared/platform/log.ts';
import { UnreadableRowError } from '../shared/platform/store/store.ts';
import { instantSchema, type Instant } from '../shared/platform/time/instant.ts';
import { CommandError } from './api.ts';
import { addBackup } from './backup.ts';
import { addCases } from './daily/cases.ts';
import { addLookUp } from './daily/look-up.ts';
import { addParties } from './daily/parties.ts';
import { harmless } from './daily/print.ts';
import { addSandbox } from './daily/sandbox.ts';
import { addStaff } from './daily/staff.ts';
import { demoCommand, DEMOS } from './demo/demo.ts';
import { addCheck } from './devices/check.ts';
import { addImportTacs } from './devices/import-tacs.ts';
import { addCertify } from './mx/certify.ts';
import { addImportPlan } from './porting/import-plan.ts';
import { addImportPorted } from './mx/import-ported.ts';
import { PL_PORT, SE_PORT, serveCommand, SFTP_PORT, SPDC_PLAIN_PORT, SPDC_PORT } from './serve.ts';
import { addFetch } from './spdc/fetch.ts';
import { addImportDdf } from './spdc/import-ddf.ts';
import { addImportSubscribers } from './spdc/import-subscribers.ts';
import { addUk } from './uk/commands.ts';
import { addVerify } from './verify.ts';

function port(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('It must be a number from 0 to 65535.');
  return Number(text);
}

function instant(text: string): Instant {
  const { data, error } = instantSchema.safeParse(text);
  if (error) throw new InvalidArgumentError(`It ${error.issues[0]?.message}.`);
  return data;
}

function services(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.every((name) => SERVICE_NAMES.includes(name))) return names;
  throw new InvalidArgumentError(`Choose from ${SERVICE_NAMES.join(', ')}.`);
}

const program = new Command('portico')
  .description('An open clearinghouse for telephone operators.')
  .showHelpAfterError('Add --help for the usage.');

const serve = program
  .command('serve')
  .description('Run a hub on this machine. When it is ready, DIR/endpoint.json has its address and token.')
  .requiredOption('--data <DIR>', 'where the hub keeps its data; created if need be')
  .option('--port <N>', 'the HTTP port; 0 takes a free one', port, 8080)
  .option('--sftp-port <N>', `the SFTP port (default: ${SFTP_PORT}, or with --port 0 a free one)`, port)
  .option('--spdc-port <N>', `the HTTPS port for handsets (default: ${SPDC_PORT}, or with --port 0 a free one)`, port)
  .option(
    '--spdc-plain-port <N>',
    `their plain HTTP port (default: ${SPDC_PLAIN_PORT}, or with --port 0 a free one)`,
    port,
  )
  .option('--se-port <N>', `the TLS port for Sweden's frames (default: ${SE_PORT}, or with --port 0 a free one)`, port)
  .option('--pl-port <N>', `the port of Poland's web service (default: ${PL_PORT}, or with --port 0 a free one)`, port)
  .option('--services <NAMES>', `run only these, with commas between them (default: ${SERVICE_NAMES.join()})`, services)
  .option('--host <ADDRESS>', 'the address to listen on', '127.0.0.1')
  .option('--clock <INSTANT>', 'make a new data set a sandbox, whose clock stands here until it is moved', instant)
  .option('--tls-cert <FILE>', 'serve HTTPS with this certificate chain, in PEM')
  .option('--tls-key <FILE>', "the certificate's private key, in PEM")
  .option('--spdc-cert <FILE>', "serve handsets with this certificate chain, and not with the hub's own authority")
  .option('--spdc-key <FILE>', "that certificate's private key, in PEM")
  .option(
    '--outage-since <INSTANT>',
    'declare that the hub was down since then, before any overdue timer fires',
    instant,
  )
  .addOption(new Option('--log-level <LEVEL>', 'debug logs every request').choices(LOG_LEVELS).default('info'))
  .action(serveCommand);
for (const name of MAIL_PORT_NAMES) {
  const protocol = name.replace('Port', '');
  const what = protocol === 'docomo' ? "IMAP in docomo's profile" : protocol.toUpperCase().replace(/S$/, ' over TLS');
  serve.option(
    `--${flagOfPort(name)} <N>`,
    `the port of ${what} (default: ${USUAL_MAIL_PORTS[name]}, or with --port 0 a free one)`,
    port,
  );
}

program
  .command('demo')
  .description('Tell one story end to end against a fresh sandbox, then keep serving it.')
  .addArgument(new Argument('[NAME]', 'the story').choices(Object.keys(DEMOS)).default('mx'))
  .option('--exit', 'stop after the story')
  .option('--port <N>', 'the HTTP port (default: a free one)', port)
  .action(demoCommand);

for (const add of [addParties, addStaff, addCases, addLookUp, addSandbox, addBackup, addVerify]) add(program);

const mx = program.command('mx').description("Administer Mexico's number portability on a running hub.");
addImportPlan(mx, "one of the regulator's layouts");
for (const add of [addImportPorted, addCertify]) add(mx);

for (const [name, country] of Object.entries({ pt: 'Portugal', se: 'Sweden', pl: 'Poland' }))
  addImportPlan(program.command(name).description(`Administer ${country}'s number portability on a running hub.`));

addUk(program);

const devices = program.command('devices').description('Work with the stolen-device registry (GSMA SG.18).');
for (const add of [addImportTacs, addCheck]) add(devices);

const spdc = program.command('spdc').description('Work with the handset configuration server (GSMA RCC.14).');
for (const add of [addImportSubscribers, addImportDdf, addFetch]) add(spdc);

const mail = program.command('mail').description('Work with mail stores, outgoing mail and chat.');
// Only for `mail ...` and `help mail`, so that a hub without that service loads none of it.
if (process.argv.slice(2, 4).includes('mail')) (await import('./mail/commands.ts')).addMail(mail);

try {
  await program.parseAsync();
} catch (error) {
  // A system error, such as a missing file or a port in use, names its own cause.
  const expected =
    error instanceof CommandError ||
    error instanceof ProblemError ||
    error instanceof DataSetError ||
    error instanceof UnreadableRowError ||
    (error instanceof Error && 'code' in error);
  console.error(expected ? `portico: ${error.message.split('\n').map(harmless).join('\n')}` : error);
  process.exitCode = 1;
}
