import type { Store } from '../../../platform/store/store.ts';
import { domainOf } from '../../addresses.ts';
import type { ReadMail } from '../codec/read-mail.ts';
import type { Receipt } from '../codec/receipt.ts';
import type { Sender } from '../parties.ts';
import { stemOf } from '../point/pair.ts';
import { isOpen, namedKey, sentKey, type Sent, type SentRow } from './sent.ts';

/** What a text names by its Message-ID. That is random, so only those who have seen the mail know it. */
export async function sentUnder(store: Store, sender: Sender, text = ''): Promise<SentRow | undefined> {
  const id = /\bgkv\.([a-z\d]{23})@/.exec(text)?.[1];
  const row = id === undefined ? undefined : await store.get(sentKey(id));
  return row?.data.party === sender.name && row.data.data.to !== undefined ? row : undefined;
}

/** Those of a name that went to the domain from which this mail comes, newest first. */
export async function namesakes(
  store: Store,
  sender: Sender,
  name: string,
  { from = '' }: ReadMail,
): Promise<SentRow[]> {
  const ids = (await store.get(namedKey(sender.name, name)))?.data ?? [];
  const author = `.${domainOf(from)}`;
  return (await store.getMany(ids.map(sentKey)))
    .filter((row) => row !== undefined)
    .filter(({ data: { data } }) => !data.isHere && author.endsWith(`.${domainOf(data.to!)}`));
}

/** Whether the receipt lists the payload with another size than was sent. */
export const differsInSize = ({ files }: Receipt, { fields }: Sent): boolean =>
  files.some(({ name, size }) => !/\.auf$/i.test(name) && size !== Number(fields?.size));

/** By In-Reply-To, or else as section 3.2.2 has it: by the logical recipient and the payload's name. */
export async function deliveryOf(
  store: Store,
  sender: Sender,
  mail: ReadMail,
  receipt: Receipt,
): Promise<SentRow | undefined> {
  const named = await sentUnder(store, sender, mail.inReplyTo);
  if (named) return named.data.data.type === 'delivery' ? named : undefined;
  const name = receipt.payloadName ?? receipt.files[0]?.name;
  if (!name || !/^\w{8}/.test(name)) return undefined;
  const rows = (await namesakes(store, sender, stemOf(name), mail)).filter(
    ({
      data: {
        data: { fields },
      },
    }) =>
      [undefined, fields?.physicalSender, fields?.owner].includes(receipt.sender) &&
      [undefined, fields?.recipient].includes(receipt.recipient),
  );
  const alike = rows.filter(({ data }) => !differsInSize(receipt, data.data));
  const candidates = alike.length > 0 ? alike : rows;
  return candidates.find(({ data }) => isOpen(data)) ?? candidates[0];
}
