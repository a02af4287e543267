import { hash, randomBytes } from 'node:crypto';
import { DAY, SECOND, type Instant } from '../../platform/time/instant.ts';
import { domainOf } from '../addresses.ts';

export const isGroupId = (text: string): boolean => /^[\w-]{12,200}$/.test(text);

export const groupIdIn = (messageId: string | undefined): string | undefined =>
  /^coi\$group\.([\w-]{12,200})\./.exec(messageId ?? '')?.[1];

export const newUnique = (): string => randomBytes(12).toString('hex');

/** An address that can stand in a header as it is. */
export const isChatAddress = (text: string): boolean =>
  text.length <= 254 && /^[\w!#$%&'*+/=?^`{|}~.-]+@[a-z\d.-]+$/i.test(text);

const COUNT = /^coi\$(?:group\.[\w-]+\.)?(\d{8})\./;

/**
 * It leads with a count that is above all before it. Messages of one second are ordered by their IDs, and this keeps
 * them in order for someone who lacks those between.
 */
export function newMessageId(from: string, before: readonly string[], unique: string, groupId?: string): string {
  const last = before.reduce((most, id) => Math.max(most, Number(COUNT.exec(id)?.[1] ?? 0)), 0);
  const count = String(Math.min(last + 1, 99_999_999)).padStart(8, '0');
  return `coi$${groupId ? `group.${groupId}.` : ''}${count}.${unique}@${domainOf(from)}`;
}

export const keyOf = (from: string, messageId: string): string => hash('sha256', `${from} ${messageId}`).slice(0, 20);

/** "Group Storage Message" names the hash and not its encoding. */
export const memberHash = (address: string): string => hash('sha3-256', address.toLowerCase());

/** "COI-Token Header". The contact is the sender, and the user the recipient. */
export const tokenHash = (from: string, to: string): string => hash('sha256', `${from}.${to}`.toLowerCase(), 'base64');

const TOKEN_LIFE = 365 * DAY;

export const newToken = (from: string, to: string, now: Instant): string =>
  [1, newUnique(), tokenHash(from, to), Math.floor(now / SECOND).toString(16), (TOKEN_LIFE / SECOND).toString(16)].join(
    '-',
  );

export function readToken(header: string): { text: string; hash: string; until: Instant } | undefined {
  const text = header.replace(/\s/g, '');
  const [, found, made = '', life = ''] =
    /^1-[!-,.-~]{1,200}-([\w+/=]{1,64})-([\da-f]{1,12})-([\da-f]{1,12})(?:-[!-~]{0,400})?$/i.exec(text) ?? [];
  return found ? { text, hash: found, until: (parseInt(made, 16) + parseInt(life, 16)) * SECOND } : undefined;
}
