import { isChatAddress, memberHash, readToken } from '../ids.ts';
import {
  MAX_DESCRIPTION,
  MAX_MEMBERS,
  MAX_OPTIONS,
  type Act,
  type Enclosure,
  type GroupInfo,
  type PollInfo,
  type Profile,
  type StoredContact,
} from '../letter.ts';
import type { Card, Upload } from '../vcard.ts';
import { labelOf, type Fields } from './fields.ts';
import { objectOf, type Data } from './parts.ts';

type Json = Data['json'];
/** Gives a file its place among the mail's. */
export type Enclose = (file: Upload) => Enclosure;

/** In one's own stored contact. The specification leaves keys that start with a client's name to that client. */
export const RECEIPTS_KEY = 'portico_sends_receipts';

/** The specification's examples have a space where its text has an underscore. */
const valueAt = (json: Json, key: string): unknown => json[key] ?? json[key.replaceAll('_', ' ')];
const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : value === undefined ? [] : [value]);
const lineOf = (value: unknown, most?: number): string | undefined =>
  typeof value === 'string' ? labelOf(value, most) : undefined;

export const isKnownVersion = (json: Json): boolean => [1, '1', '1.0'].includes(json['coi-version'] as number);

function pictureOf(name: string, type: unknown, data: unknown, enclose: Enclose): Enclosure | undefined {
  const isWhole =
    typeof data === 'string' && data !== '' && typeof type === 'string' && /^[\w.+-]{1,50}\/[\w.+-]{1,50}$/.test(type);
  return isWhole ? enclose({ name, type: type.toLowerCase(), content: Buffer.from(data, 'base64') }) : undefined;
}

export function pollIn(json: Json, enclose: Enclose): PollInfo | undefined {
  const poll = objectOf(json.poll);
  const given = listOf(poll.options);
  if (given.length < 2 || given.length > MAX_OPTIONS) return undefined;
  return {
    title: lineOf(poll.title) ?? '',
    options: given.map((option) => lineOf(objectOf(option).description ?? option) ?? ''),
    showsInterim: poll['show-intermediate-results'] !== false,
    closed: poll.closed === true,
    picture: pictureOf('picture', poll['data-type'], poll.data, enclose),
  };
}

const isIndex = (value: unknown): value is number => Number.isSafeInteger(value);

export function pollActIn({ label, json }: Data, target: string): Act | undefined {
  if (label === 'pollclose') {
    const { index, pinned } = objectOf(json.result);
    return { kind: 'close', target, winner: isIndex(index) ? index : undefined, staysPinned: pinned === true };
  }
  const votes = [...new Set(listOf(json.votes))];
  if (label !== 'pollvote' || json.votes === undefined || votes.length > MAX_OPTIONS || !votes.every(isIndex))
    return undefined;
  return { kind: 'vote', target, choices: votes.sort((a, b) => a - b) };
}

/** A stored group's members are hashes, and any other's are addresses. */
export function groupIn({ label, json }: Data, enclose: Enclose): GroupInfo {
  const group = objectOf(json.group);
  const members = listOf(group.participants)
    .slice(0, MAX_MEMBERS)
    .map(objectOf)
    .flatMap((one) => {
      const address = lineOf(one.email, 300)?.toLowerCase() ?? '';
      if (isChatAddress(address)) return label === 'group' ? memberHash(address) : address;
      const hash = label === 'group' ? lineOf(valueAt(one, 'email_hash'), 64) : undefined;
      return hash?.length === 44 ? Buffer.from(hash, 'base64').toString('hex') : (hash?.toLowerCase() ?? []);
    });
  const avatar = objectOf(group.avatar);
  return {
    name: lineOf(group.name) ?? '',
    description: lineOf(group.description, MAX_DESCRIPTION) ?? '',
    avatar: pictureOf('avatar', avatar.type, avatar.data, enclose),
    members: members.length > 0 ? [...new Set(members)].sort() : undefined,
  };
}

export const profileIn = (json: Json, card: Card | undefined, enclose: Enclose): Profile => ({
  name: card?.addresses.includes(card.name?.toLowerCase() ?? '') ? undefined : lineOf(card?.name),
  status: lineOf(json.status),
  organisation: lineOf(card?.organisation),
  phone: lineOf(card?.phone),
  photo: card?.photo && enclose(card.photo),
});

const MAX_ALIASES = 20;

export function storedContactIn(json: Json, card: Card | undefined, fields: Fields): StoredContact {
  const notification = objectOf(json.notification);
  const filters = listOf(notification.filters ?? notification.filter);
  const isEnabled = (valueAt(notification, 'is_enabled') ?? notification.enabled) !== false;
  const addresses = [...fields.people('from').map(({ address }) => address), ...(card?.addresses ?? [])];
  return {
    addresses: [...new Set(addresses)].filter(isChatAddress).slice(0, MAX_ALIASES),
    hashes: fields.all('coi-token').flatMap((token) => readToken(token)?.hash ?? []),
    isMe: valueAt(json, 'is_me') === true,
    blocked: fields.first('coi-blocked') !== undefined || valueAt(json, 'is_blocked') === true,
    visible: valueAt(json, 'is_visible') !== false,
    groups: listOf(json.groups)
      .slice(0, MAX_ALIASES)
      .flatMap((name) => lineOf(name) ?? []),
    notify: !isEnabled ? 'never' : filters.includes('mention') && !filters.includes('message') ? 'mention' : 'message',
    receipts: json[RECEIPTS_KEY] === true,
  };
}
