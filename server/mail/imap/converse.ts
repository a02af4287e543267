import type { Outcome, Profile } from '../../../shared/mail/imap/profiles.ts';
import { BadCommand, Tokens } from '../../../shared/mail/imap/tokens.ts';
import { Refusal } from '../../../shared/mail/refusal.ts';
import { Client, type Visit } from '../client.ts';
import { Hangup } from '../wire.ts';
import { fetchCommand } from './fetch.ts';
import { folderCommands } from './folder-commands.ts';
import { idleCommand } from './idle.ts';
import { listCommands } from './list-commands.ts';
import { messageCommands } from './message-commands.ts';
import { readRequest, type Received } from './read-request.ts';
import { searchCommand } from './search.ts';
import { sessionCommands } from './session-commands.ts';
import { no, Session, type Command } from './session.ts';

const COMMANDS = new Map<string, Command>(
  Object.entries({
    ...{ ...sessionCommands, ...folderCommands, ...listCommands, ...messageCommands },
    ...{ fetch: fetchCommand, search: searchCommand, idle: idleCommand },
  }),
);

export const imapFarewell =
  (profile: Profile) =>
  (reason: string): string =>
    `* BYE ${profile.words(reason)}\r\n`;

/** Serves one connection, a command at a time. */
export const serveImap = (visit: Visit, profile: Profile): Promise<void> =>
  Client.serve(
    visit,
    async (client) => {
      const session = new Session(client, profile);
      client.wire.dropsQueued = session.isDocomo;
      session.say(session.isDocomo ? 'OK .' : `OK [CAPABILITY ${session.capabilities}] Portico is ready.`);
      for (;;) {
        const frees: (() => void)[] = [];
        try {
          await answer(session, await readRequest(session, frees));
        } finally {
          for (const free of frees) free();
        }
        const { afterwards } = session;
        session.afterwards = undefined;
        await (afterwards ? afterwards() : client.wire.flush());
        await client.wire.keepUp();
      }
    },
    imapFarewell(profile),
  );

async function answer(session: Session, request: Received): Promise<void> {
  const { client, profile, isDocomo } = session;
  const { office, settings } = client.visit;
  if (isDocomo && office.countCommand() > settings.docomoCommandsASecond) throw new Hangup('Too many commands.');
  const tokens = new Tokens(request);
  const tag = tokens.maybe(/[^ \r]*/y)!;
  if (!profile.tags.test(tag)) {
    const ending = profile.ending('', { status: 'BAD', reason: 'A command starts with a tag.' });
    return client.wire.write(`${(isDocomo && tag) || '*'} ${ending}\r\n`);
  }
  const known = (name: string): Command | undefined =>
    isDocomo && COMMANDS.get(name)?.standardOnly ? undefined : COMMANDS.get(name);
  const word = (): string => (tokens.maybe(/ [^ ]*/y) ?? '').slice(1, 41).toLowerCase();
  const first = word();
  const second = first === 'uid' ? word() : '';
  const byUid = known(second)?.takesUid ?? false;
  const name = byUid ? second : first;
  const outcome = await run(session, known(name), tokens, byUid, request.refusal);
  client.wire.write(`${tag} ${profile.ending(name, outcome)}\r\n`);
}

function barTo({ client, selection }: Session, { state }: Command): string | undefined {
  if (state === 'any') return undefined;
  if (state === 'out') return client.login && 'You have logged in already.';
  if (!client.login) return 'Log in first.';
  return state === 'selected' && !selection ? 'Select a folder first.' : undefined;
}

async function run(
  session: Session,
  command: Command | undefined,
  tokens: Tokens,
  byUid: boolean,
  refusal?: Outcome,
): Promise<Outcome> {
  const bar = command ? barTo(session, command) : 'There is no such command.';
  if (!command || bar) return { status: 'BAD', reason: bar };
  let outcome: Outcome;
  try {
    outcome = refusal ?? (await command.run(session, tokens, byUid)) ?? { status: 'OK' };
  } catch (error) {
    if (error instanceof Hangup) throw error;
    outcome = outcomeOf(session, error);
  }
  if (outcome.status === 'BAD' || !command.updates) return outcome;
  // What the command did stands, so it is answered as it ended even if the news cannot be read.
  await session.selection?.update(command.updates === 'all' || (byUid && !session.isDocomo)).catch((error: unknown) => {
    session.afterwards = () => Promise.reject(error as Error);
  });
  return outcome;
}

function outcomeOf({ client }: Session, error: unknown): Outcome {
  if (error instanceof BadCommand) return { status: 'BAD', reason: error.message };
  if (error instanceof Refusal) return no(error.code, error.message);
  client.visit.office.platform.log.error('An IMAP command failed', { error });
  return no('UNAVAILABLE', 'The hub failed. Its log has the cause.');
}
