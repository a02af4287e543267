import { hasFlag, SEEN } from '../../../shared/mail/flags.ts';
import { isWithin } from '../../../shared/mail/folders/names.ts';
import { isBannedName, isChildless } from '../../../shared/mail/imap/docomo-folders.ts';
import { listed } from '../../../shared/mail/imap/listing.ts';
import { BadCommand } from '../../../shared/mail/imap/tokens.ts';
import { DOCOMO_QUOTA, quotaOf, type Quota } from '../../../shared/mail/mailboxes.ts';
import { recencyByAge, recencyBySession } from './recency.ts';
import { no, onlyName, wireName, type Command, type Session } from './session.ts';

const MAX_PATTERN_LENGTH = 1500;

const listing = (verb: 'LIST' | 'LSUB'): Command => ({
  state: 'in',
  updates: 'all',
  async run(session, tokens) {
    const [reference, wanted] = [tokens.space().astring(), tokens.space().pattern()];
    tokens.end();
    if (reference.length + wanted.length > MAX_PATTERN_LENGTH)
      throw new BadCommand(`A pattern may have ${MAX_PATTERN_LENGTH} characters.`);
    const { folders, subscribed } = await session.mailstore.folders.tree();
    const names = folders.map(({ name }) => name);
    // docomo 3.3.11.2.1 and 3.3.12.2.1: a reference that names no folder lists nothing.
    const base = session.isDocomo ? session.nameOf(reference).replace(/\/$/, '') : '';
    if (base !== '' && !names.some((name) => isWithin(name, base))) return;
    if (wanted === '') return verb === 'LIST' ? session.say('LIST (\\Noselect) "/" ""') : undefined;
    const pattern = session.nameOf(reference + wanted).replace(/^inbox(?=[*%])/i, 'INBOX');
    const existing = new Set(names);
    const keepUp = (): Promise<void> => session.client.wire.keepUp();
    // RFC 3501, 6.3.9: only a % has LSUB show the parent of a subscribed folder.
    const found = await listed(
      verb === 'LIST' ? names : subscribed,
      pattern,
      verb === 'LIST' || pattern.endsWith('%'),
      keepUp,
    );
    for (const { name, isImplied, hasChildren } of found) {
      const isClosed = isImplied || !existing.has(name) || (session.isDocomo && isBannedName(name));
      const offspring = session.isDocomo
        ? isChildless(name) && '\\Noinferiors'
        : verb === 'LIST' && (hasChildren ? '\\HasChildren' : '\\HasNoChildren');
      session.say(`${verb} (${[isClosed && '\\Noselect', offspring].filter(Boolean).join(' ')}) "/" ${wireName(name)}`);
      await keepUp();
    }
  },
});

const STATUS_ITEMS = ['MESSAGES', 'RECENT', 'UIDNEXT', 'UIDVALIDITY', 'UNSEEN'] as const;

export const quotaIn = ({ mailstore, isDocomo }: Session): Quota | undefined =>
  quotaOf(mailstore.mailbox) ?? (isDocomo ? DOCOMO_QUOTA : undefined);

async function sayQuota(session: Session): Promise<void> {
  const [quota, used] = [quotaIn(session), await session.mailstore.usage()];
  const pair = (now: number, most: number): string => `${session.isDocomo ? Math.min(now, most) : now} ${most}`;
  const storage = quota && pair(Math.ceil(used.bytes / 1024), Math.ceil(quota.bytes / 1024));
  session.say(`QUOTA "" (${quota ? `STORAGE ${storage} MESSAGE ${pair(used.messages, quota.messages)}` : ''})`);
}

/** The commands that describe folders. */
export const listCommands: Record<string, Command> = {
  list: listing('LIST'),
  lsub: listing('LSUB'),
  status: {
    state: 'in',
    updates: 'all',
    async run(session, tokens) {
      const { mailstore } = session;
      const wire = tokens.space().astring();
      const asked = tokens
        .space()
        .list(() => STATUS_ITEMS.find((item) => tokens.skip(item)) ?? tokens.fail('a status item'));
      tokens.end();
      const folder = await mailstore.folders.require(session.nameOf(wire));
      const { entries, uidNext } = await mailstore.index(folder);
      const recency = session.isDocomo ? recencyByAge(mailstore) : recencyBySession(mailstore, folder, false);
      await recency.advance(uidNext);
      const values = {
        ...{ MESSAGES: entries.length, UIDNEXT: uidNext, UIDVALIDITY: folder.id },
        RECENT: entries.filter((entry) => recency.has(entry)).length,
        UNSEEN: entries.filter(({ flags }) => !hasFlag(flags, SEEN)).length,
      };
      const items = STATUS_ITEMS.filter((item) => asked.includes(item)).map((item) => `${item} ${values[item]}`);
      session.say(`STATUS ${wireName(folder.name)} (${items.join(' ')})`);
    },
  },
  getquotaroot: {
    state: 'in',
    async run(session, tokens) {
      const { name } = await session.mailstore.folders.require(onlyName(session, tokens));
      session.say(`QUOTAROOT ${wireName(name)} ""`);
      await sayQuota(session);
    },
  },
  getquota: {
    state: 'in',
    run: (session, tokens) =>
      onlyName(session, tokens) === '' ? sayQuota(session) : no('NONEXISTENT', 'The only root is "".'),
  },
  setquota: {
    state: 'in',
    run(_session, tokens) {
      tokens.space().astring();
      tokens.space().list(() => (tokens.atom(), tokens.space().number()), true);
      tokens.end();
      return no('NOPERM', 'Only the administrator sets a quota.');
    },
  },
};
