import { hash } from 'node:crypto';
import type { Instant } from '../../../platform/time/instant.ts';
import { decodeText } from '../../mime/headers.ts';
import { outlineOf } from '../../mime/outline.ts';
import { groupIdIn, isGroupId, keyOf } from '../ids.ts';
import { MAX_FILES, MAX_MEMBERS, type Act, type Letter } from '../letter.ts';
import { readCard, type Upload } from '../vcard.ts';
import { groupIn, isKnownVersion, pollActIn, pollIn, profileIn, storedContactIn, type Enclose } from './data.ts';
import { Fields, idsIn, instantIn, labelled, labelOf } from './fields.ts';
import { objectOf, partsOf, type Data, type Parts } from './parts.ts';
import { withoutQuotes } from './text.ts';

export interface Reading {
  readonly letter: Letter;
  /** By each enclosure's index. */
  readonly uploads: readonly Upload[];
  /** A stored contact or group as it was written, so that a change keeps what another program put there. */
  readonly stored: { readonly json: Data['json']; readonly card?: string; readonly tokens: readonly string[] };
}

// The specification's text has the first of each, and its examples the others.
const CHANGES = new Map<string, 'edit' | 'delete'>([
  ['edit', 'edit'],
  ['ammend', 'edit'],
  ['delete', 'delete'],
  ['collapse', 'delete'],
  ['collapsed', 'delete'],
]);

/** One example lacks its closing bracket. */
const idOf = (reference = ''): string | undefined => idsIn(`<${reference.trim().replace(/^<|>$/g, '')}>`)[0];

function actOf(fields: Fields, { report }: Parts, data: readonly Data[]): Act | undefined {
  if (report) {
    const field = (name: string): string | undefined =>
      new RegExp(`^${name}:(.*(?:\\r?\\n[ \\t].*)?)`, 'im').exec(report.text.slice(0, 10_000))?.[1];
    const target = idOf(field('Original-Message-ID')) ?? fields.replyTo ?? fields.references.at(-1);
    if (report.type.endsWith('status'))
      return target && /^Action: *failed/im.test(report.text) ? { kind: 'bounce', target } : undefined;
    // A report that it was deleted unread is a receipt for nothing.
    return { kind: 'receipt', target: /;\s*displayed/i.test(field('Disposition') ?? '') ? (target ?? '') : '' };
  }
  if (!fields.isChat) return undefined;
  const { label, param } = labelled(fields.first('chat-content'));
  if (label === 'groupleft' || label === 'grouprequested' || label === 'contactrequest') return { kind: label };
  const [kind, target] = [CHANGES.get(label), idOf(param('reference'))];
  if (kind && target) return { kind, target };
  const answer = data.find((one) => /^poll(vote|close)$/.test(one.label));
  const poll = idOf(answer?.reference);
  return answer && poll ? pollActIn(answer, poll) : undefined;
}

/** "Group Messages". A chat message that only refers to a group's is a private answer. */
function groupIdOf(fields: Fields, id: string, act: Act | undefined, data: Data | undefined): string | undefined {
  const named = objectOf(data?.json.group).id;
  const follows = !fields.isChat || act?.kind === 'grouprequested' || act?.kind === 'groupleft';
  return (
    groupIdIn(id) ??
    (typeof named === 'string' && isGroupId(named) ? named : undefined) ??
    (follows ? (groupIdIn(fields.references[0]) ?? groupIdIn(fields.replyTo)) : undefined)
  );
}

/**
 * Reads any bytes. What cannot be understood shows as the words and files that an ordinary program would show.
 * @param receivedAt stands in for a Date that is missing
 */
export function readMail(bytes: Buffer, receivedAt: Instant): Reading {
  const root = outlineOf(bytes);
  const [fields, parts] = [new Fields(bytes, root.start, root.body), partsOf(bytes, root)];
  const uploads: Upload[] = [];
  const enclose: Enclose = (file) => ({
    index: uploads.push(file) - 1,
    name: file.name,
    type: file.type,
    size: file.content.length,
  });

  // Only chat mail may vote or change anything, since only its From is checked when it comes from a stranger.
  const data = parts.data.filter(
    ({ label, json }) => isKnownVersion(json) && (fields.isChat || /^(contact|group)$/.test(label)),
  );
  const [polled, told, described, contact, stored] = ['poll', 'contactinfo', 'groupinfo', 'contact', 'group'].map(
    (label) => data.find((one) => one.label === label),
  );
  const isContact = contact !== undefined || fields.all('coi-token').length + fields.all('coi-blocked').length > 0;
  const cardText = isContact || told ? parts.cards.shift()?.content.toString() : undefined;
  const card = cardText === undefined ? undefined : readCard(cardText);
  const files = [...parts.files, ...parts.cards].slice(0, MAX_FILES).map(enclose);
  const poll = polled && pollIn(polled.json, enclose);

  const [sender] = fields.people('from');
  const from = sender?.address ?? 'unknown@invalid';
  const id = idsIn(fields.first('message-id'))[0] ?? `${hash('sha256', bytes).slice(0, 32)}@invalid`;
  const act = actOf(fields, parts, data);
  const recipients = [...fields.people('to'), ...fields.people('cc')].map(({ address }) => address);
  const disposition = labelled(root.disposition);
  const { references, replyTo, isChat } = fields;
  const isSignal = act && ['delete', 'groupleft', 'grouprequested', 'contactrequest'].includes(act.kind);
  const letter: Letter = {
    ...{ key: keyOf(from, id), id, from, isChat, replyTo, act, poll, files },
    name: labelOf(sender?.name ?? '') || undefined,
    to: [...new Set(recipients)].slice(0, MAX_MEMBERS),
    date: instantIn(fields.first('date')) ?? receivedAt,
    subject: labelOf(decodeText(fields.first('subject') ?? '')),
    root: references[0],
    parent: references.at(-1) ?? replyTo,
    groupId: groupIdOf(fields, id, act, described ?? stored),
    ...(poll || isSignal ? { text: '' } : isChat ? { text: parts.text } : withoutQuotes(parts.text)),
    // A request for any other address would let a stranger have mail sent there.
    wantsReceipt: !parts.report && fields.people('disposition-notification-to')[0]?.address === from,
    hasDkim: fields.first('dkim-signature') !== undefined,
    pin: isChat && disposition.label === 'pinned' ? { until: instantIn(disposition.param('timeout')) } : undefined,
    profile: isContact || told ? profileIn((contact ?? told)?.json ?? {}, card, enclose) : undefined,
    hasCard: card && true,
    group: described && groupIn(described, enclose),
    storedContact: isContact ? storedContactIn(contact?.json ?? {}, card, fields) : undefined,
    storedGroup: stored && groupIn(stored, enclose),
  };
  return {
    letter,
    uploads,
    stored: { json: (contact ?? stored)?.json ?? {}, card: cardText, tokens: fields.all('coi-token') },
  };
}
