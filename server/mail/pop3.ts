import { Mailstore } from '../../shared/mail/folders/mailstore.ts';
import { logIn } from '../../shared/mail/logins.ts';
import { SILENCE_MS } from '../../shared/mail/naccs/centre/door.ts';
import { resultsOf } from '../../shared/mail/naccs/centre/maildrop.ts';
import { findCentre, findUser, type Centre } from '../../shared/mail/naccs/centre/settings.ts';
import { inboxOf, Refused, type Maildrop } from '../../shared/mail/pop3/maildrop.ts';
import { stuffed, topOf } from '../../shared/mail/pop3/multiline.ts';
import { askCredentials, type Credentials } from '../../shared/mail/sasl.ts';
import { Client, type Visit } from './client.ts';
import { Hangup } from './wire.ts';

const NUMBER = /^\d{1,10}$/;
const BEFORE_LOGIN = ['USER', 'PASS', 'AUTH', 'STLS'];
// How many arguments each takes, at least and at most.
const ARGUMENTS = new Map(
  Object.entries({
    ...{ CAPA: [0, 0], QUIT: [0, 0], USER: [1, 1], PASS: [1, Infinity], AUTH: [1, 2], STLS: [0, 0], STAT: [0, 0] },
    ...{ LIST: [0, 1], UIDL: [0, 1], RETR: [1, 1], TOP: [2, 2], DELE: [1, 1], RSET: [0, 0], NOOP: [0, 0] },
  }),
);

export const pop3Farewell = (reason: string): string => `-ERR ${reason}\r\n`;

export const servePop3 = (visit: Visit): Promise<void> =>
  Client.serve(
    visit,
    async (client) => new Pop3Session(client, await findCentre(visit.office.platform.store)).run(),
    pop3Farewell,
  );

/** RFC 1939 without APOP, with CAPA (RFC 2449), STLS (RFC 2595) and AUTH (RFC 5034). */
class Pop3Session {
  readonly #client: Client;
  readonly #centre?: Centre;
  readonly #deleted = new Set<number>();
  #user?: string;
  #drop?: Maildrop;

  constructor(client: Client, centre: Centre | undefined) {
    this.#client = client;
    this.#centre = centre;
  }

  async run(): Promise<void> {
    if (this.#centre?.exclusive) this.#client.allowSilence(SILENCE_MS);
    this.#ok('Portico is ready.');
    try {
      await this.#converse();
    } finally {
      await this.#drop?.release?.();
    }
  }

  async #converse(): Promise<void> {
    const { wire, visit } = this.#client;
    for (;;) {
      const [verb = '', ...words] = (await this.#client.command(visit.office.limits.pop3LineBytes)).trim().split(/ +/);
      try {
        await this.#obey(verb.toUpperCase(), words);
      } catch (error) {
        if (!(error instanceof Refused)) throw error;
        wire.write(pop3Farewell(error.message));
      }
      await wire.keepUp();
    }
  }

  async #obey(verb: string, words: readonly string[]): Promise<void> {
    const [least, most] = ARGUMENTS.get(verb) ?? [];
    if (least === undefined) throw new Refused('There is no such command.');
    if (words.length < least || words.length > most!)
      throw new Refused(`${verb} has too ${words.length < least ? 'few' : 'many'} arguments.`);
    await this.#drop?.renew?.();
    if (verb === 'CAPA') return this.#lines('Capabilities follow.', this.#capabilities());
    if (verb === 'QUIT') {
      await this.#drop?.commit([...this.#deleted]);
      this.#ok('Goodbye.');
      throw new Hangup();
    }
    if (BEFORE_LOGIN.includes(verb) === (this.#drop !== undefined))
      throw new Refused(this.#drop ? 'You have logged in already.' : 'Log in first.');
    return this.#drop ? this.#transact(this.#drop, verb, words) : this.#authorize(verb, words);
  }

  #capabilities(): string[] {
    const { mayLogIn, wire } = this.#client;
    return [
      ...['TOP', 'UIDL', 'RESP-CODES', 'AUTH-RESP-CODE', 'PIPELINING'],
      ...(mayLogIn ? ['USER', 'SASL PLAIN LOGIN'] : this.#centre?.plainLogins ? ['USER'] : []),
      ...(wire.isSecure || this.#drop ? [] : ['STLS']),
    ];
  }

  async #authorize(verb: string, words: readonly string[]): Promise<void> {
    const { wire, mayLogIn, visit } = this.#client;
    const user = this.#user;
    this.#user = undefined;
    if (verb === 'STLS') {
      if (wire.isSecure) throw new Refused('The connection has TLS already.');
      this.#ok('Start TLS.');
      return this.#client.startTls();
    }
    const isNaccs = verb === 'USER' && this.#centre && (await findUser(visit.office.platform.store, words[0]!));
    // A PASS that has its USER was judged with that.
    if (!mayLogIn && !(isNaccs && this.#centre?.plainLogins) && !(verb === 'PASS' && user !== undefined))
      throw new Refused('[AUTH] Use STLS before you log in.');
    if (isNaccs) this.#client.allowSilence(SILENCE_MS);
    if (verb === 'USER') return ((this.#user = words[0]), this.#ok('Send PASS.'));
    if (verb === 'PASS') {
      if (user === undefined) throw new Refused('Send USER first.');
      return this.#enter({ user, password: words.join(' ') });
    }
    const mechanism = words[0]!.toUpperCase();
    if (mechanism !== 'PLAIN' && mechanism !== 'LOGIN') throw new Refused('The mechanisms are PLAIN and LOGIN.');
    const credentials = await askCredentials(mechanism, words[1], (challenge) => {
      wire.write(`+ ${challenge}\r\n`);
      return wire.line(visit.office.limits.commandBytesBeforeLogin);
    });
    if (!credentials) throw new Refused('The login was cancelled, or an answer was not Base64.');
    return this.#enter(credentials);
  }

  async #enter({ user, password }: Credentials): Promise<void> {
    const { platform, limits } = this.#client.visit.office;
    const registered = this.#centre && (await findUser(platform.store, user));
    const login = await logIn(platform.store, registered?.address ?? user, password);
    const mailstore = login && new Mailstore(platform, login.mailbox);
    // An EDI profile's mailbox is read only by that profile's rules.
    const isOpen = mailstore && (registered !== undefined || !mailstore.mailbox.owner);
    this.#drop = isOpen ? await (registered ? resultsOf(mailstore, this.#centre) : inboxOf(mailstore)) : undefined;
    if (!this.#client.admit(isOpen ? login : undefined))
      throw new Refused("[AUTH] Log in with the mailbox's address and its secret.");
    this.#client.allowSilence(this.#drop?.silenceMs ?? limits.pop3Ms);
    this.#ok('You are logged in.');
  }

  async #transact(drop: Maildrop, verb: string, [which, lines = '']: readonly string[]): Promise<void> {
    const { messages } = drop;
    const place = Number(which) - 1;
    if (which !== undefined && (!NUMBER.test(which) || !messages[place]))
      throw new Refused('There is no such message.');
    if (this.#deleted.has(place)) throw new Refused('That message has been marked as deleted.');
    const kept = (): number[] => [...messages.keys()].filter((other) => !this.#deleted.has(other));
    const line = (at: number): string => `${at + 1} ${verb === 'UIDL' ? messages[at]!.uniqueId : messages[at]!.size}`;
    switch (verb) {
      case 'STAT':
        return this.#ok(`${kept().length} ${kept().reduce((sum, at) => sum + messages[at]!.size, 0)}`);
      case 'LIST':
      case 'UIDL':
        return which === undefined ? this.#lines(`${kept().length} messages`, kept().map(line)) : this.#ok(line(place));
      case 'RETR':
      case 'TOP': {
        if (verb === 'TOP' && !NUMBER.test(lines)) throw new Refused('TOP takes a number of lines.');
        return this.#client.holding([messages[place]!], async () => {
          const bytes = await drop.read(place);
          if (!bytes) throw new Refused('That message has been deleted by another session.');
          this.#ok(verb === 'TOP' ? 'Its top follows.' : `${bytes.length} octets`);
          for (const piece of stuffed(verb === 'TOP' ? topOf(bytes, Number(lines)) : bytes))
            await this.#client.wire.pour(piece);
        });
      }
      case 'DELE':
        return (this.#deleted.add(place), this.#ok('Marked as deleted.'));
      case 'RSET':
        return (this.#deleted.clear(), this.#ok('No message is marked.'));
      default:
        return this.#ok('Still here.');
    }
  }

  #ok(text: string): void {
    this.#client.wire.write(`+OK ${text}\r\n`);
  }

  #lines(text: string, lines: readonly string[]): void {
    this.#ok([text, ...lines, '.'].join('\r\n'));
  }
}
