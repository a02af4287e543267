import type { Store } from '../../../platform/store/store.ts';
import { domainOf } from '../../addresses.ts';
import { lineTime } from '../codec/file-lines.ts';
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

/** Those that pass, unless none does. */
const narrow = (rows: SentRow[], passes: (exchange: SentRow['data']) => boolean): SentRow[] =>
  rows.some(({ data }) => passes(data)) ? rows.filter(({ data }) => passes(data)) : rows;

/**
 * Those that a receipt fits equally well, newest first. By In-Reply-To, or else as section 3.2.2 has it: by the logical
 * recipient and the payload's name, and then by the file lines.
 */
export async function deliveriesOf(store: Store, sender: Sender, mail: ReadMail, receipt: Receipt): Promise<SentRow[]> {
  const named = await sentUnder(store, sender, mail.inReplyTo);
  if (named) return named.data.data.type === 'delivery' ? [named] : [];
  const name = receipt.payloadName ?? receipt.files[0]?.name;
  if (!name || !/^\w{8}/.test(name)) return [];
  const rows = (await namesakes(store, sender, stemOf(name), mail)).filter(
    ({
      data: {
        data: { fields },
      },
    }) =>
      [undefined, fields?.physicalSender, fields?.owner].includes(receipt.sender) &&
      [undefined, fields?.recipient].includes(receipt.recipient),
  );
  const sized = narrow(rows, ({ data }) => !differsInSize(receipt, data));
  const timed = narrow(sized, ({ data }) =>
    receipt.files.some(({ createdAt }) => createdAt === lineTime(data.fields!.createdAt)),
  );
  return narrow(timed, isOpen);
}
