import { InvalidArgumentError, Option, type Command } from 'commander';
import { flagOfPort, MAIL_PORT_NAMES, USUAL_MAIL_PORTS } from '../server/endpoint.ts';
import { SERVICE_NAMES } from '../server/services.ts';
import { LOG_LEVELS } from '../shared/platform/log.ts';
import { instantSchema, type Instant } from '../shared/platform/time/instant.ts';
import { port } from './port-number.ts';
import { PL_PORT, SE_PORT, serveCommand, SFTP_PORT, SPDC_PLAIN_PORT, SPDC_PORT } from './serve.ts';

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

export function addServe(program: Command): void {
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
    .option(
      '--se-port <N>',
      `the TLS port for Sweden's frames (default: ${SE_PORT}, or with --port 0 a free one)`,
      port,
    )
    .option(
      '--pl-port <N>',
      `the port of Poland's web service (default: ${PL_PORT}, or with --port 0 a free one)`,
      port,
    )
    .option(
      '--services <NAMES>',
      `run only these, with commas between them (default: ${SERVICE_NAMES.join()})`,
      services,
    )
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
}
