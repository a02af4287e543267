import { flagList, hasFlag, SEEN, type Flags } from '../../../shared/mail/flags.ts';
import type { FolderIndex } from '../../../shared/mail/folders/read-index.ts';
import type { Entry, Folder } from '../../../shared/mail/folders/rows.ts';
import { FIXED_FLAGS } from '../../../shared/mail/imap/profiles.ts';
import { placesOf, type SequenceSet } from '../../../shared/mail/imap/sequence-set.ts';
import { BadCommand } from '../../../shared/mail/imap/tokens.ts';
import { Refusal } from '../../../shared/mail/refusal.ts';
import { Hangup } from '../wire.ts';
import { recencyByAge, recencyBySession, type Recency } from './recency.ts';
import type { Session } from './session.ts';

// The line that lists a folder's flags has to stay short enough for clients.
const MAX_LISTED_FLAGS = 200;

/** A folder as one session has been told of it. A message's number is its place in `entries`, from 1. */
export class Selection {
  readonly folder: Folder;
  readonly isReadOnly: boolean;
  readonly recency: Recency;
  entries: readonly Entry[] = [];
  /** The UIDs of messages that are gone, but keep their numbers until the client can be told. */
  ghosts = new Set<number>();
  readonly #session: Session;
  readonly #listed = new Set(FIXED_FLAGS);
  readonly #shown = new Map<Flags, string>();
  #version = -1;
  #recent = 0;

  private constructor(session: Session, folder: Folder, isReadOnly: boolean) {
    const { mailstore, isDocomo } = session;
    this.#session = session;
    this.folder = folder;
    this.isReadOnly = isReadOnly;
    this.recency = isDocomo ? recencyByAge(mailstore) : recencyBySession(mailstore, folder, !isReadOnly);
  }

  /** Says what SELECT says, in the order of docomo's 3.3.4.6. */
  static async open(session: Session, folder: Folder, isReadOnly: boolean): Promise<Selection> {
    const selection = new Selection(session, folder, isReadOnly);
    const { entries, version, uidNext } = await session.mailstore.index(folder);
    await selection.recency.advance(uidNext);
    [selection.entries, selection.#version] = [entries, version];
    selection.#recent = selection.#countRecent();
    selection.#learn(entries);
    const unseen = entries.findIndex(({ flags }) => !hasFlag(flags, SEEN));
    session.say(`${entries.length} EXISTS`);
    session.say(`${selection.#recent} RECENT`);
    selection.#note(`UIDVALIDITY ${folder.id}`);
    if (unseen >= 0) selection.#note(`UNSEEN ${unseen + 1}`);
    selection.#sayFlags();
    selection.#note(`UIDNEXT ${uidNext}`);
    return selection;
  }

  /** The places that a set names. Numbers are refused only if no message has any of them (docomo 3.3.19.3). */
  places(set: SequenceSet, byUid: boolean): number[] {
    const places = placesOf(set, this.entries, byUid);
    if (byUid)
      return this.ghosts.size === 0 ? places : places.filter((place) => !this.ghosts.has(this.entries[place]!.uid));
    const meansAll = !this.#session.isDocomo && set.every(([from, to]) => from === 1 && to === Infinity);
    if (places.length === 0 && !meansAll) throw new BadCommand(`The folder has ${this.entries.length} messages.`);
    return places;
  }

  /** As FETCH gives them. */
  flagsOf(entry: Entry): string {
    const shown = this.#shown.get(entry.flags) ?? entry.flags;
    return !this.recency.has(entry) ? `FLAGS (${shown})` : shown ? `FLAGS (${shown} \\Recent)` : 'FLAGS (\\Recent)';
  }

  /** Notes the flags that the client now takes some messages to have. The next update tells it where it is wrong. */
  believe(flags: ReadonlyMap<number, Flags>): void {
    if (flags.size === 0) return;
    this.entries = this.entries.map((entry) =>
      flags.has(entry.uid) ? { ...entry, flags: flags.get(entry.uid)! } : entry,
    );
    this.#version = -1;
    if (this.#learn(this.entries)) this.#sayFlags();
  }

  /** Tells the client what has changed (docomo 3.1.9). */
  async update(mayExpunge: boolean): Promise<void> {
    const index = await this.#session.mailstore.index(this.folder).catch((error: unknown) => {
      throw error instanceof Refusal ? new Hangup('The selected folder has been deleted.') : error;
    });
    const isNews = index.version !== this.#version || (mayExpunge && this.ghosts.size > 0);
    if (!isNews && !this.recency.ages) return;
    await this.recency.advance(index.uidNext);
    const changed = isNews ? this.#merge(index, mayExpunge) : [];
    const recent = this.#countRecent();
    if (recent !== this.#recent) this.#session.say(`${(this.#recent = recent)} RECENT`);
    for (const place of changed) {
      const entry = this.entries[place]!;
      this.#session.say(
        `${place + 1} FETCH (${this.flagsOf(entry)}${this.#session.isDocomo ? '' : ` UID ${entry.uid}`})`,
      );
    }
  }

  /** Says what has gone and come. Gives the places whose flags have changed. */
  #merge({ entries: now, version }: FolderIndex, mayExpunge: boolean): number[] {
    const [kept, changed, ghosts] = [[] as Entry[], [] as number[], new Set<number>()];
    let at = 0;
    for (const known of this.entries) {
      const current = now[at]?.uid === known.uid ? now[at++] : undefined;
      if (!current && mayExpunge) this.#session.say(`${kept.length + 1} EXPUNGE`);
      else kept.push(current ?? known);
      if (!current && !mayExpunge) ghosts.add(known.uid);
      if (current && current.flags !== known.flags) changed.push(kept.length - 1);
    }
    const come = now.slice(at);
    [this.entries, this.ghosts, this.#version] = [ghosts.size > 0 ? kept.concat(come) : now, ghosts, version];
    if (this.#learn([...come, ...changed.map((place) => kept[place]!)])) this.#sayFlags();
    if (come.length > 0) this.#session.say(`${this.entries.length} EXISTS`);
    return changed;
  }

  /** Whether any of them has a keyword that the client has not been told of. */
  #learn(entries: readonly Entry[]): boolean {
    const before = this.#listed.size;
    for (const { flags } of entries) {
      if (this.#shown.has(flags)) continue;
      const shown = flagList(flags).filter((flag) => !this.#session.isDocomo || FIXED_FLAGS.includes(flag));
      this.#shown.set(flags, shown.join(' '));
      for (const flag of shown) if (this.#listed.size < MAX_LISTED_FLAGS) this.#listed.add(flag);
    }
    return this.#listed.size > before;
  }

  #sayFlags(): void {
    const flags = [...this.#listed].join(' ');
    this.#session.say(`FLAGS (${flags})`);
    this.#note(`PERMANENTFLAGS (${this.isReadOnly ? '' : this.#session.isDocomo ? flags : `${flags} \\*`})`);
  }

  #note(code: string): void {
    this.#session.say(`OK [${code}] ${this.#session.profile.words('Noted.')}`);
  }

  #countRecent(): number {
    let count = 0;
    for (const entry of this.entries) if (this.recency.has(entry)) count++;
    return count;
  }
}
