import { MAX_MEMBERS, type GroupInfo, type Letter } from '../letter.ts';

export interface Group extends GroupInfo {
  readonly members: readonly string[];
  /** The key of the mail that has its avatar. */
  readonly source: string;
  /** It is only what the To and Subject of its messages suggest. */
  readonly provisional: boolean;
}

const everyoneIn = ({ from, to }: Letter): string[] => [...new Set([from, ...to])].slice(0, MAX_MEMBERS).sort();

/** "Request Group Information". It stands until a member describes the group. */
const guessedFrom = (letter: Letter): Group => ({
  name: letter.subject.replace(/^((re|aw|fwd?|chat): *)+/i, '') || letter.groupId!,
  description: '',
  members: everyoneIn(letter),
  source: letter.key,
  provisional: true,
});

/** Whether its description of the group counts. Someone who is out cannot know who has joined since, and may invite them. */
export const mayDescribe = (group: Group | undefined, { from, group: info }: Letter, me: string): boolean =>
  info !== undefined &&
  (!group || group.members.includes(from) || (!group.members.includes(me) && info.members?.includes(me) === true));

/** The group as this letter leaves it. Only a member changes it, and never by an ordinary reply. */
export function groupAfter(before: Group | undefined, letter: Letter, me: string): Group {
  if (letter.group && mayDescribe(before, letter, me)) {
    const members = letter.group.members ?? before?.members ?? everyoneIn(letter);
    return { ...letter.group, members, source: letter.key, provisional: false };
  }
  const group = before ?? guessedFrom(letter);
  if (!letter.isChat || !group.members.includes(letter.from)) return group;
  if (letter.act?.kind === 'groupleft')
    return { ...group, members: group.members.filter((one) => one !== letter.from) };
  return group.provisional ? guessedFrom(letter) : group;
}
