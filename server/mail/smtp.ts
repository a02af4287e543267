import { domainToASCII } from 'node:url';
import {
  SMTPServer,
  type SMTPServerAddress,
  type SMTPServerDataStream,
  type SMTPServerOptions,
  type SMTPServerSession,
} from 'smtp-server';
import { checkAuthor } from '../../shared/mail/delivery/authorship.ts';
import { destinationOf, submit, Undeliverable } from '../../shared/mail/delivery/submit.ts';
import { isEnvelopeAddress } from '../../shared/mail/addresses.ts';
import { logIn, type Login } from '../../shared/mail/logins.ts';
import { maySendAs } from '../../shared/mail/mailboxes.ts';
import { Door, SILENCE_MS } from '../../shared/mail/naccs/centre/door.ts';
import { MAX_MESSAGE_BYTES } from '../../shared/mail/service.ts';
import { ownName } from '../../shared/mail/settings.ts';
import { lineOf } from '../../shared/platform/line-of.ts';
import { isLoopback, type Visit } from './client.ts';
import { Gathering } from './gathering.ts';

// RFC 5321, 4.5.3.1.8.
const MAX_RECIPIENTS = 100;

export const smtpFarewell = (reason: string): string => `421 ${reason}\r\n`;

/** The library turns a domain's xn-- labels into Unicode, which neither a mailbox nor the relay goes by. */
const asSent = ({ address }: SMTPServerAddress): string => address.replace(/(?<=@).*[^ -~].*/s, domainToASCII);

function checked(given: SMTPServerAddress): string {
  const address = asSent(given);
  if (address === '' || /@([\w-]+(\.[\w-]+)*|\[[\w:.]+\])$/.test(address)) return address;
  throw new Undeliverable(553, `${JSON.stringify(given.address.slice(0, 80))} is not an address with a domain.`);
}

const senderIn = ({ envelope }: SMTPServerSession): string => (envelope.mailFrom ? asSent(envelope.mailFrom) : '');

/** The rules of one connection: anyone may write to an address that is here, and only a login to any other. */
class SmtpSession {
  readonly #visit: Visit;
  readonly #door?: Door;
  #login?: Login;
  #failures = 0;

  constructor(visit: Visit, door: Door | undefined) {
    this.#visit = visit;
    this.#door = door;
  }

  silenceMs({ hostNameAppearsAs }: SMTPServerSession): number {
    this.#door?.hear(hostNameAppearsAs || '');
    return this.#door?.isForNaccs ? SILENCE_MS : this.#visit.office.limits.smtpMs;
  }

  /** NACCS's table 4.3.2 writes an address without the angle brackets that the library demands. */
  bracketed(command: string): string {
    const [whole, verb, address] = /^((?:MAIL FROM|RCPT TO):) *([^\s<>]+)/i.exec(command) ?? [];
    if (address) this.#door?.hear(address);
    return whole && this.#door?.isForNaccs ? `${verb}<${address}>${command.slice(whole.length)}` : command;
  }

  /** Its table 4.3.3 has no 501 for HELO. */
  codeOf(code: number, text: unknown): number {
    return code === 501 && this.#door?.isForNaccs && /HELO|hostname/.test(String(text)) ? 500 : code;
  }

  async logIn(user = '', secret = '', as = ''): Promise<{ user: string }> {
    const { office, address, onLogin } = this.#visit;
    if (as === '' || as.toLowerCase() === user.toLowerCase())
      this.#login = await logIn(office.platform.store, user, secret);
    if (this.#login) return (onLogin(), { user });
    office.platform.log.info('A mail login failed', { address });
    const isLast = ++this.#failures >= office.limits.failedLogins;
    throw new Undeliverable(isLast ? 421 : 535, "Log in with the mailbox's address and its secret.");
  }

  /** STARTTLS undoes a login, so the library's session has the last word. */
  #loginOf(session: SMTPServerSession): Login | undefined {
    return session.user ? this.#login : undefined;
  }

  async mailFrom(from: SMTPServerAddress, session: SMTPServerSession): Promise<void> {
    const [login, sender] = [this.#loginOf(session), checked(from)];
    if (login && !(await login.stillHolds())) throw new Undeliverable(421, 'Your login is no longer valid.');
    if (sender !== '' && !isEnvelopeAddress(sender))
      throw new Undeliverable(553, 'The sender is not an address with a domain.');
    if (login && sender !== '' && !maySendAs(login.mailbox, sender))
      throw new Undeliverable(553, `You logged in as ${login.mailbox.address}, and may not send as ${sender}.`);
    await this.#door?.mailFrom(sender);
  }

  async rcptTo(to: SMTPServerAddress, session: SMTPServerSession): Promise<void> {
    const recipient = checked(to);
    const { mailFrom } = session.envelope;
    const size = Number((mailFrom && mailFrom.args && mailFrom.args.SIZE) || 0);
    const isLoggedIn = this.#loginOf(session) !== undefined;
    await this.#door?.rcptTo(senderIn(session), recipient, isLoggedIn);
    await destinationOf(this.#visit.office.platform, recipient, isLoggedIn, size || 0);
  }

  async data(stream: SMTPServerDataStream, session: SMTPServerSession): Promise<string> {
    const { office, address } = this.#visit;
    const [login, sender] = [this.#loginOf(session), senderIn(session)];
    const recipients = session.envelope.rcptTo.map(asSent);
    const gathering = new Gathering((bytes) => office.hold('in', login?.mailbox.address ?? lineOf(address), bytes));
    stream.on('data', (chunk: Buffer) => (stream.sizeExceeded ? gathering.drop() : gathering.add(chunk)));
    try {
      await new Promise((resolve, reject) => {
        const breakOff = (): void => reject(new Undeliverable(421, 'The connection has ended.'));
        this.breakOff = breakOff;
        stream.on('end', resolve).on('error', breakOff);
      });
      if (stream.sizeExceeded) throw new Undeliverable(552, `A message may have ${MAX_MESSAGE_BYTES} bytes.`);
      const bytes = gathering.take();
      if (!bytes) throw new Undeliverable(452, 'The server is busy. Send this again.');
      await checkAuthor(office.platform.store, bytes, login?.mailbox);
      await submit(office.platform, { sender, recipients, bytes, isStranger: !login });
      return 'The mail is stored.';
    } finally {
      gathering.drop();
    }
  }

  /** Gives up a message that has not come whole. */
  breakOff: () => void = () => undefined;
}

/** Serves one connection. It has a server object of its own, which never listens, since its settings are its own. */
export async function serveSmtp(visit: Visit): Promise<void> {
  const { office, socket, settings, address, closing } = visit;
  const session = new SmtpSession(visit, await Door.open(office.platform));
  const isSecure = 'encrypted' in socket;
  const working = new Set<Promise<unknown>>();
  const answer = <T>(work: Promise<T>, done: (error: Error | null, value?: T) => void): void => {
    const answering = work.then(
      (value) => done(null, value),
      (error: unknown) => {
        if (!(error instanceof Undeliverable)) office.platform.log.error('An SMTP command failed', { error });
        const [responseCode, text] =
          error instanceof Undeliverable ? [error.reply, error.message] : [451, 'The hub failed. Send this again.'];
        done(Object.assign(new Error(text.replace(/[^ -~]/g, '?')), { responseCode }));
      },
    );
    working.add(answering);
    void answering.finally(() => working.delete(answering));
  };
  const options: SMTPServerOptions = {
    ...{ name: ownName(settings), banner: 'Portico', size: MAX_MESSAGE_BYTES, maxRecipients: MAX_RECIPIENTS },
    ...{ secure: isSecure, secured: isSecure, authOptional: true, allowInsecureAuth: isLoopback(address) },
    ...{ logger: false, disableReverseLookup: true, socketTimeout: office.limits.smtpMs, hideSMTPUTF8: true },
    // Dots may trail and repeat in a mailbox's address, as they do in Japanese carriers'.
    ...{ lenientAddressParsing: true },
    disabledCommands: ['WIZ', 'SHELL', 'KILL', 'XCLIENT', 'XFORWARD'],
    onAuth: ({ username, password, authzid }, _session, done) =>
      answer(session.logIn(username, password ?? '', authzid), done),
    onMailFrom: (from, state, done) => answer(session.mailFrom(from, state), done),
    onRcptTo: (to, state, done) => answer(session.rcptTo(to, state), done),
    onData: (stream, state, done) =>
      answer(
        session.data(
          stream.on('data', () => silence.stir()),
          state,
        ),
        done,
      ),
  };
  const server = new OwnCertificateServer(options).on('error', () => undefined);
  server.secureContext.set('*', await office.tls.context('standard'));
  // A mail that is being stored gets its answer first.
  const end = (reason: string) => (): void => {
    session.breakOff();
    void Promise.all(working).then(() => server.connections.forEach((one) => one.send(421, reason)));
  };
  const [stop, silence] = [
    end('The server is stopping.'),
    await office.silences.watch(office.limits.smtpMs, end('You were silent for too long.')),
  ];
  try {
    if (socket.destroyed || closing.aborted) return void socket.destroy();
    // The library expects a connection to end when its client closes its side.
    socket.allowHalfOpen = false;
    if (socket.readableEnded) socket.end();
    // Not the socket's own event: STARTTLS takes every listener off it.
    const closed = new Promise((resolve) => (server.onClose = resolve));
    closing.addEventListener('abort', stop);
    server.connect(socket, {});
    // The library answers some commands by itself, so only its replies tell of them all.
    for (const connection of server.connections) {
      const [send, parse] = [connection.send.bind(connection), connection._parseAddressCommand.bind(connection)];
      connection._parseAddressCommand = (verb, command) => parse(verb, session.bracketed(command.toString()));
      connection.send = (code, text, context) => {
        // A greeting names the client, which shortens only the silence that follows it.
        const allowMs = session.silenceMs(connection.session);
        if (code !== 421)
          void silence
            .hear()
            .catch(() => undefined)
            .then(() => (silence.allowMs = allowMs));
        send(session.codeOf(code, text), text, context);
      };
    }
    await closed;
  } finally {
    closing.removeEventListener('abort', stop);
    silence.end();
  }
  session.breakOff();
  await Promise.all(working);
}

/** The library would parse its built-in certificate for each, whose key is public. */
class OwnCertificateServer extends SMTPServer {
  override updateSecureContext(): void {
    this.secureContext = new Map();
  }
}
