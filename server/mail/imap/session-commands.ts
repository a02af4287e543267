import { enableCoi } from '../../../shared/mail/chat/filing.ts';
import { Mailstore } from '../../../shared/mail/folders/mailstore.ts';
import type { Outcome } from '../../../shared/mail/imap/profiles.ts';
import { BadCommand } from '../../../shared/mail/imap/tokens.ts';
import { logIn, logInToDocomo } from '../../../shared/mail/logins.ts';
import { mayHaveCoi } from '../../../shared/mail/mailboxes.ts';
import { askCredentials, type Credentials } from '../../../shared/mail/sasl.ts';
import { Hangup } from '../wire.ts';
import { no, type Command, type Session } from './session.ts';

const IN_THE_CLEAR = no('PRIVACYREQUIRED', 'Use STARTTLS before you log in.');

async function enter(session: Session, { user, password }: Credentials): Promise<Outcome> {
  const { client, isDocomo, profile } = session;
  const { platform, limits } = client.visit.office;
  const login = await (isDocomo ? logInToDocomo : logIn)(platform.store, user, password);
  if (login?.mailbox.owner) return no('NOPERM', `This mailbox is read only by the rules of ${login.mailbox.owner}.`);
  const mailstore = login && new Mailstore(platform, login.mailbox);
  if (isDocomo) await mailstore?.furnish(profile.name);
  if (!client.admit(login)) return no('AUTHENTICATIONFAILED', "Log in with the mailbox's address and its secret.");
  session.mailstore = mailstore!;
  client.allowSilence(limits.imapMs);
  return { status: 'OK', code: `CAPABILITY ${session.capabilities}`, reason: 'You are logged in.' };
}

/** The commands that touch no folder. */
export const sessionCommands: Record<string, Command> = {
  capability: {
    state: 'any',
    updates: 'all',
    run: (session, tokens) => (tokens.end(), session.say(`CAPABILITY ${session.capabilities}`)),
  },
  noop: { state: 'any', updates: 'all', run: (_session, tokens) => tokens.end() },
  logout: {
    state: 'any',
    run(session, tokens) {
      tokens.end();
      session.say(`BYE ${session.profile.words('Goodbye.')}`);
      session.afterwards = () => Promise.reject(new Hangup());
    },
  },
  id: {
    state: 'any',
    run(session, tokens) {
      if (!tokens.space().skip('NIL'))
        tokens.list(() => (tokens.string(), tokens.space().skip('NIL') || tokens.string()), true);
      tokens.end();
      session.say(session.isDocomo ? 'ID NIL' : 'ID ("name" "Portico")');
    },
  },
  starttls: {
    state: 'out',
    standardOnly: true,
    run(session, tokens) {
      tokens.end();
      if (session.client.wire.isSecure) throw new BadCommand('The connection has TLS already.');
      session.afterwards = () => session.client.startTls();
    },
  },
  login: {
    state: 'out',
    run(session, tokens) {
      const [user, password] = [tokens.space().astring(), tokens.space().astring()];
      tokens.end();
      return session.client.mayLogIn ? enter(session, { user, password }) : IN_THE_CLEAR;
    },
  },
  authenticate: {
    state: 'out',
    async run(session, tokens) {
      const { client, isDocomo } = session;
      const mechanism = tokens.space().astring().toUpperCase();
      const first = !isDocomo && tokens.skip(' ') ? tokens.atom() : undefined;
      tokens.end();
      if (mechanism !== 'LOGIN' && (mechanism !== 'PLAIN' || isDocomo))
        return no(undefined, 'The mechanisms are PLAIN and LOGIN.');
      if (!client.mayLogIn) return IN_THE_CLEAR;
      const credentials = await askCredentials(mechanism, first, (challenge) => {
        client.wire.write(`+ ${isDocomo ? '' : challenge}\r\n`);
        return client.wire.line(client.visit.office.limits.commandBytesBeforeLogin);
      });
      if (!credentials) throw new BadCommand('The login was cancelled, or an answer was not Base64.');
      return enter(session, credentials);
    },
  },
  enable: {
    state: 'in',
    standardOnly: true,
    async run(session, tokens) {
      const asked = tokens.space().several(() => tokens.word());
      tokens.end();
      if (!asked.includes('COI') || !mayHaveCoi(session.mailstore.mailbox)) return session.say('ENABLED');
      await enableCoi(session.mailstore);
      for (const line of ['COI MAILBOX-ROOT "COI"', 'COI VERSION 1', 'ENABLED COI']) session.say(line);
    },
  },
  namespace: {
    state: 'in',
    updates: 'all',
    run: (session, tokens) => (tokens.end(), session.say('NAMESPACE (("" "/")) NIL NIL')),
  },
};
