import { DELETED, flagsOf, hasFlag, PROTECTED } from '../../../shared/mail/flags.ts';
import { copyMessages } from '../../../shared/mail/folders/copy.ts';
import { checkFlags, uidsOf } from '../../../shared/mail/folders/mailstore.ts';
import { SPAM } from '../../../shared/mail/folders/names.ts';
import type { Entry, Folder } from '../../../shared/mail/folders/rows.ts';
import { readDateTime } from '../../../shared/mail/imap/dates.ts';
import { mayBeMade, mayCopy } from '../../../shared/mail/imap/docomo-folders.ts';
import { asked, granted, readFlags, type FlagChange } from '../../../shared/mail/imap/flag-changes.ts';
import type { Outcome } from '../../../shared/mail/imap/profiles.ts';
import { isInSet, readSet, resolveSet, setText, type SequenceSet } from '../../../shared/mail/imap/sequence-set.ts';
import { BadCommand, type Tokens } from '../../../shared/mail/imap/tokens.ts';
import { Refusal } from '../../../shared/mail/refusal.ts';
import { Hangup } from '../wire.ts';
import { quotaIn } from './list-commands.ts';
import { no, READ_ONLY, type Command, type Session } from './session.ts';

const missing = ({ isDocomo }: Session, name: string): Outcome =>
  no(isDocomo && !mayBeMade(name) ? 'CANNOT' : 'TRYCREATE', `There is no folder ${name}.`);

/** docomo ends a session whose STORE or COPY fails midway, and undoes nothing (3.3.20.4 and 3.3.21.4). */
const orHangUp = <T>(session: Session, work: Promise<T>): Promise<T> =>
  work.catch((error: unknown) => {
    if (session.isDocomo) session.afterwards = () => Promise.reject(new Hangup('The command failed midway.'));
    throw error;
  });

/** How many more messages may be protected in this folder. */
async function roomToProtect({ mailstore, isDocomo, client }: Session, { name }: Folder): Promise<number> {
  if (name === SPAM) return 0;
  if (!isDocomo) return Infinity;
  let room = client.visit.settings.docomoProtected;
  for (const folder of (await mailstore.folders.tree()).folders)
    room -= (await mailstore.index(folder)).entries.filter(
      ({ flags }) => flags !== '' && hasFlag(flags, PROTECTED),
    ).length;
  return room;
}

async function append(session: Session, tokens: Tokens): Promise<Outcome> {
  const { mailstore, profile, isDocomo } = session;
  const wire = tokens.space().astring();
  const flags = tokens.space().sees('(') ? ([readFlags(tokens, profile), tokens.space()] as const)[0] : [];
  const receivedAt = tokens.sees('"') ? ([readDateTime(tokens), tokens.space()] as const)[0] : undefined;
  let bytes = tokens.literal();
  tokens.end();
  // docomo 3.3.16.1: NULs may pad a message, and stand nowhere else in it.
  if (isDocomo) bytes = bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
  if (isDocomo && bytes.includes(0)) throw new BadCommand('A message may have no NUL.');
  const name = session.nameOf(wire);
  if (name === SPAM && isDocomo) return no('CANNOT', 'No mail can be added to this folder.');
  const folder = await mailstore.folders.find(name);
  if (!folder) return missing(session, name);
  if (bytes.length === 0) return no('CANNOT', 'The message is empty.');
  await mailstore.checkRoom(quotaIn(session), { bytes: bytes.length, messages: 1 });
  const mayProtect = flags.includes(PROTECTED) && (await roomToProtect(session, folder)) > 0;
  const [entry] = await mailstore.add(folder, [
    { bytes, receivedAt, flags: granted('', { sign: '', flags }, mayProtect) },
  ]);
  return { status: 'OK', code: `APPENDUID ${folder.id} ${entry!.uid}` };
}

async function store(session: Session, tokens: Tokens, byUid: boolean): Promise<Outcome | void> {
  const selection = session.selection!;
  const set = readSet(tokens.space());
  const sign = tokens.space().maybe(/[+-]?/y) as FlagChange['sign'];
  const isSilent = tokens.expect('FLAGS').skip('.SILENT');
  const change = { sign, flags: [...new Set(readFlags(tokens.space(), session.profile))] };
  tokens.end();
  const places = selection.places(set, byUid);
  if (selection.isReadOnly) return READ_ONLY;
  checkFlags(flagsOf(change.flags));
  const named = places.map((place) => selection.entries[place]!);
  const room =
    sign !== '-' && change.flags.includes(PROTECTED) ? await roomToProtect(session, await nowNamed(session)) : 0;
  const protectable = new Set(
    uidsOf(named.filter(({ flags }) => !hasFlag(flags, PROTECTED)).slice(0, Math.max(0, room))),
  );
  const changed = await orHangUp(
    session,
    session.mailstore.changeFlags(selection.folder, uidsOf(named), ({ uid, flags }) =>
      granted(flags, change, protectable.has(uid)),
    ),
  );
  if (isSilent) return selection.believe(new Map(named.map(({ uid, flags }) => [uid, asked(flags, change)])));
  selection.believe(new Map(changed.map(({ uid, flags }) => [uid, flags])));
  for (const place of places) {
    const entry = selection.entries[place]!;
    session.say(`${place + 1} FETCH (${selection.flagsOf(entry)}${byUid ? ` UID ${entry.uid}` : ''})`);
  }
}

/** The selected folder, under any name that it has been given since. */
async function nowNamed({ mailstore, selection }: Session): Promise<Folder> {
  return (await mailstore.folders.tree()).folders.find(({ id }) => id === selection!.folder.id) ?? selection!.folder;
}

async function expunge({ mailstore, selection }: Session, uids?: SequenceSet): Promise<void> {
  const { entries } = await mailstore.index(selection!.folder);
  const ranges = uids && resolveSet(uids, selection!.entries.at(-1)?.uid ?? 0);
  const isDoomed = ({ uid, flags }: Entry): boolean => hasFlag(flags, DELETED) && (!ranges || isInSet(ranges, uid));
  await mailstore.expunge(selection!.folder, uidsOf(entries.filter(isDoomed)), isDoomed);
}

const transferring = (verb: 'copy' | 'move'): Command => ({
  state: 'selected',
  updates: 'all',
  takesUid: true,
  standardOnly: verb === 'move',
  async run(session, tokens, byUid) {
    const { mailstore, isDocomo } = session;
    const selection = session.selection!;
    const [set, wire] = [readSet(tokens.space()), tokens.space().astring()];
    tokens.end();
    const { length } = selection.entries;
    if (!byUid && resolveSet(set, length).some(([from, to]) => from < 1 || to > length))
      return { status: isDocomo ? 'NO' : 'BAD', reason: `The folder has ${length} messages.` };
    if (verb === 'move' && selection.isReadOnly) return READ_ONLY;
    const name = session.nameOf(wire);
    if (isDocomo && !mayCopy((await nowNamed(session)).name, name)) return no('CANNOT', 'Mail cannot be copied there.');
    const target = await mailstore.folders.find(name);
    if (!target) return missing(session, name);
    const wanted = new Set(selection.places(set, byUid).map((place) => selection.entries[place]!.uid));
    const entries = (await mailstore.index(selection.folder)).entries.filter(({ uid }) => wanted.has(uid));
    if (!byUid && entries.length < wanted.size) return no('EXPUNGEISSUED', 'Some of the messages have been deleted.');
    const bytes = entries.reduce((sum, { size }) => sum + size, 0);
    if (verb === 'copy') await mailstore.checkRoom(quotaIn(session), { bytes, messages: entries.length });
    const largest = { size: entries.reduce((most, { size }) => Math.max(most, size), 0) };
    const pairs = await (verb === 'move'
      ? mailstore.move(selection.folder, uidsOf(entries), target)
      : session.client.holding([largest], () =>
          orHangUp(session, copyMessages(mailstore, entries, target, { undoes: !isDocomo })),
        ));
    if (pairs.length === 0) return;
    const code = `COPYUID ${target.id} ${setText(pairs.map(([uid]) => uid))} ${setText(pairs.map(([, uid]) => uid))}`;
    // RFC 6851, 4.3: the UIDs come before the EXPUNGEs.
    return verb === 'move' ? session.say(`OK [${code}] Moved.`) : { status: 'OK', code };
  },
});

/** The commands that change a folder's messages. */
export const messageCommands: Record<string, Command> = {
  append: { state: 'in', updates: 'all', run: append },
  store: { state: 'selected', updates: 'no-expunge', takesUid: true, run: store },
  copy: transferring('copy'),
  move: transferring('move'),
  expunge: {
    state: 'selected',
    updates: 'all',
    takesUid: true,
    run(session, tokens, byUid) {
      const uids = byUid ? readSet(tokens.space()) : undefined;
      tokens.end();
      return session.selection!.isReadOnly ? READ_ONLY : expunge(session, uids);
    },
  },
  close: {
    state: 'selected',
    async run(session, tokens) {
      tokens.end();
      try {
        if (!session.selection!.isReadOnly) await expunge(session);
      } catch (error) {
        // The folder has been deleted, so nothing is left to do.
        if (!(error instanceof Refusal)) throw error;
      }
      session.selection = undefined;
    },
  },
};
