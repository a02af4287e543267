import { compareText } from '../../../platform/compare-text.ts';
import { grouped } from '../../../platform/grouped.ts';
import { memberHash } from '../ids.ts';
import type { Letter } from '../letter.ts';
import { storedContacts, toldProfiles, type ContactLetter, type Told } from './contacts.ts';
import { conversationOf, type Conversation, type Message } from './conversation.ts';
import type { Group } from './group.ts';
import { byDate, distinct } from './order.ts';

export interface State {
  /** The one with the latest letter first. */
  readonly conversations: ReadonlyMap<string, Conversation>;
  /** By the key of any of its versions. */
  readonly messages: ReadonlyMap<string, { readonly message: Message; readonly conversation: Conversation }>;
  readonly contacts: ReadonlyMap<string, ContactLetter>;
  readonly profiles: ReadonlyMap<string, Told>;
  readonly storedGroups: ReadonlyMap<string, Letter>;
}

/** One's own profile, sent to hidden recipients, belongs to none. */
const conversationIdOf = ({ groupId, from, to }: Letter, me: string): string | undefined =>
  groupId ?? (from === me ? (to.find((one) => one !== me) ?? to[0]) : from);

/** A stored group has only its members' hashes, which point to contacts or to anyone else that the mail names. */
function recovered({ storedGroup, key }: Letter, addresses: ReadonlyMap<string, string>): Group {
  const hashes = storedGroup!.members ?? [];
  const members = hashes.flatMap((hash) => addresses.get(hash) ?? []).sort();
  return { ...storedGroup!, members, source: key, provisional: members.length < hashes.length };
}

/** Everything that chat knows, from the mail in its two folders. Neither their order nor a repeat changes it. */
export function stateOf(me: string, chats: readonly Letter[], stored: readonly Letter[]): State {
  const [letters, kept] = [distinct(chats), distinct(stored).sort(byDate)];
  const contacts = storedContacts(kept, me);
  const storedGroups = new Map(kept.flatMap((one) => (one.storedGroup && one.groupId ? [[one.groupId, one]] : [])));
  const mine = new Set(letters.filter(({ from }) => from === me).map(({ id }) => id));
  const isReport = ({ act }: Letter): boolean =>
    act?.kind === 'receipt' || (act?.kind === 'bounce' && mine.has(act.target));
  const byConversation = grouped(
    letters.filter((letter) => !isReport(letter)),
    (letter) => conversationIdOf(letter, me),
  );

  let addresses: Map<string, string> | undefined;
  const known = (): Map<string, string> => {
    const named = [
      me,
      ...kept.flatMap((one) => one.storedContact?.addresses ?? []),
      ...letters.flatMap(({ from, to }) => [from, ...to]),
    ];
    return new Map([...new Set(named)].map((address) => [memberHash(address), address]));
  };
  const conversations = [...new Set([...byConversation.keys(), ...storedGroups.keys()])].flatMap((id) => {
    if (id === undefined) return [];
    const [own = [], saved] = [byConversation.get(id), storedGroups.get(id)];
    // The history is the better witness, for as long as it goes back that far.
    const isNeeded = saved && !own.some(({ group, date }) => group && date <= saved.date);
    const conversation = conversationOf(id, me, own, isNeeded ? recovered(saved, (addresses ??= known())) : undefined);
    return conversation.group || conversation.messages.length > 0 ? [conversation] : [];
  });
  const lastOf = ({ letters }: Conversation): number => letters.at(-1)?.date ?? 0;
  conversations.sort((a, b) => lastOf(b) - lastOf(a) || compareText(a.id, b.id));

  const messages = new Map<string, { message: Message; conversation: Conversation }>();
  const sent = new Map<string, [Message, Letter]>();
  for (const conversation of conversations) {
    for (const message of conversation.messages) {
      for (const version of message.versions) {
        messages.set(version.key, { message, conversation });
        if (version.from === me) sent.set(version.id, [message, version]);
      }
    }
  }
  for (const report of letters.filter(isReport).sort(byDate)) {
    const [message, version] = (report.act && 'target' in report.act && sent.get(report.act.target)) || [];
    if (message && report.act?.kind === 'bounce') message.bounce = report;
    else if (version?.to.includes(report.from)) message?.readBy.add(report.from);
  }
  return {
    conversations: new Map(conversations.map((one) => [one.id, one])),
    messages,
    contacts,
    profiles: toldProfiles(letters),
    storedGroups,
  };
}
