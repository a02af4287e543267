import { hasFlag, PROTECTED } from '../../../shared/mail/flags.ts';
import { uidsOf } from '../../../shared/mail/folders/mailstore.ts';
import { ancestorsOf, INBOX, isWithin, TRASH } from '../../../shared/mail/folders/names.ts';
import type { Folder } from '../../../shared/mail/folders/rows.ts';
import {
  docomoTree,
  isBannedName,
  isSystemFolder,
  mayBeMade,
  sideOf,
} from '../../../shared/mail/imap/docomo-folders.ts';
import type { Outcome } from '../../../shared/mail/imap/profiles.ts';
import { Selection } from './selection.ts';
import { no, onlyName, type Command, type Session } from './session.ts';

const FIXED = no('CANNOT', 'This folder cannot be deleted or renamed.');

const opening = (isReadOnly: boolean): Command => ({
  state: 'in',
  async run(session, tokens) {
    const wire = tokens.space().astring();
    tokens.end();
    // Even one that fails leaves the folder before (RFC 3501, 6.3.1).
    session.selection = undefined;
    const folder = await session.mailstore.folders.require(session.nameOf(wire));
    if (session.isDocomo && isBannedName(folder.name)) return no('CANNOT', 'This folder cannot be selected.');
    session.selection = await Selection.open(session, folder, isReadOnly);
    return { status: 'OK', code: isReadOnly ? 'READ-ONLY' : 'READ-WRITE' };
  },
});

const subscribing = (isWanted: boolean): Command => ({
  state: 'in',
  updates: 'all',
  run: (session, tokens) =>
    session.mailstore.folders.subscribe(onlyName(session, tokens), isWanted, session.isDocomo ? docomoTree : undefined),
});

function forget(session: Session, { id }: Folder): void {
  if (session.selection?.folder.id === id) session.selection = undefined;
}

/** docomo 3.3.8.1: ordinary mail goes to Trash, protected mail to the top of its side, and the folders go. */
async function throwAway(session: Session, name: string): Promise<void> {
  const { mailstore } = session;
  const { folders } = mailstore;
  const [trash, top] = [await folders.require(TRASH), await folders.require(sideOf(name))];
  for (const folder of (await folders.tree()).folders.filter((one) => isWithin(one.name, name))) {
    const { entries } = await mailstore.index(folder);
    await mailstore.move(folder, uidsOf(entries.filter(({ flags }) => hasFlag(flags, PROTECTED))), top);
    await mailstore.move(folder, uidsOf(entries), trash);
    await folders.remove(folder);
    forget(session, folder);
  }
}

async function renameForDocomo(session: Session, from: string, to: string): Promise<Outcome | void> {
  const { folders } = session.mailstore;
  await folders.require(from);
  if (isSystemFolder(from) || isBannedName(from)) return FIXED;
  if (to.startsWith(`${TRASH}/`)) return throwAway(session, from);
  if (sideOf(from) !== sideOf(to)) return no('CANNOT', 'A folder cannot move to or from below Sent.');
  const parent = ancestorsOf(to).at(-1);
  if (parent !== undefined) await folders.require(parent);
  await folders.rename(from, to, docomoTree);
}

/** RFC 3501, 6.3.5: its mail moves to a new folder, and it stays with its children. */
async function renameInbox({ mailstore }: Session, to: string): Promise<void> {
  const { folders } = mailstore;
  await folders.create(to);
  const inbox = await folders.require(INBOX);
  await mailstore.move(inbox, uidsOf((await mailstore.index(inbox)).entries), await folders.require(to));
}

/** The commands that open, make and change folders. */
export const folderCommands: Record<string, Command> = {
  select: opening(false),
  examine: opening(true),
  unselect: {
    state: 'selected',
    standardOnly: true,
    run: (session, tokens) => (tokens.end(), void (session.selection = undefined)),
  },
  create: {
    state: 'in',
    updates: 'all',
    async run(session, tokens) {
      const name = onlyName(session, tokens).replace(/\/$/, '');
      const { folders } = session.mailstore;
      if (!session.isDocomo) return folders.create(name);
      return mayBeMade(name)
        ? folders.create(name, ancestorsOf(name), docomoTree)
        : no('CANNOT', 'No folder may have this name.');
    },
  },
  delete: {
    state: 'in',
    updates: 'all',
    async run(session, tokens) {
      const { mailstore, isDocomo } = session;
      const name = onlyName(session, tokens);
      if (name === INBOX || (isDocomo && isSystemFolder(name))) return FIXED;
      const folder = await (isDocomo ? mailstore.folders.find(name) : mailstore.folders.require(name));
      if (!folder) return;
      await mailstore.deleteFolder(folder);
      return forget(session, folder);
    },
  },
  rename: {
    state: 'in',
    updates: 'all',
    run(session, tokens) {
      const [old, wanted] = [tokens.space().astring(), tokens.space().astring()];
      tokens.end();
      const [from, to] = [session.nameOf(old), session.nameOf(wanted).replace(/\/$/, '')];
      if (session.isDocomo) return renameForDocomo(session, from, to);
      return from === INBOX ? renameInbox(session, to) : session.mailstore.folders.rename(from, to);
    },
  },
  subscribe: subscribing(true),
  unsubscribe: subscribing(false),
  check: { state: 'selected', updates: 'all', run: (_session, tokens) => tokens.end() },
};
