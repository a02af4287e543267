import { flagList, flagOf, flagsOf, MAX_FLAGS_LENGTH, type Flags } from '../flags.ts';
import type { Format, Mail, Note } from './record.ts';

const MAX_NAMED = 20;

/** The flags that a message can be given, of those that its store names. */
export function flagsThatFit(names: readonly string[], note: Note): Flags {
  const flags: string[] = [];
  let lost = 0;
  for (const name of new Set(names)) {
    const flag = flagOf(name);
    if (flag && [...flags, flag].join(' ').length <= MAX_FLAGS_LENGTH) flags.push(flag);
    else if (++lost <= MAX_NAMED)
      note(`The keyword ${name.slice(0, 60)} was lost: ${flag ? 'the flags are too long' : 'IMAP forbids its name'}.`);
  }
  if (lost > MAX_NAMED) note(`${lost - MAX_NAMED} more keywords were lost.`);
  return flagsOf(flags);
}

export function noteLostFlags(flags: Flags, isHeld: (flag: string) => boolean, note: Note): void {
  for (const flag of flagList(flags)) if (!isHeld(flag)) note(`The flag ${flag} was lost.`);
}

const NEXT_VALUES = {
  status: 'status',
  type: 'message type',
  spare: 'two unknown bytes',
  date: 'own date',
  from: 'own text for From',
  subject: 'own text for Subject',
};

/** Names all that came from another format, and that this one has no place for. */
export function noteLostExtras({ extras: { maildir, next, exim }, queued }: Mail, format: Format, note: Note): void {
  if (format !== 'maildir') {
    if (maildir?.letters) note(`The maildir flag letters ${maildir.letters} were lost.`);
    if (maildir?.info !== undefined) note(`The maildir info ${maildir.info} was lost.`);
  }
  if (format !== 'next')
    for (const [name, words] of Object.entries(NEXT_VALUES))
      if (next && name in next) note(`The NeXT index's ${words} for it was lost.`);
  if (format === 'exim') return;
  if (exim) note(`Exim's caller, count of warnings and options were lost.`);
  if (queued) note("The envelope's recipients and their delivery state were lost.");
  if (queued?.isHeld) note('That it was frozen was lost.');
}
