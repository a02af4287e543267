import type { Operator, Poland } from '../support/poland.ts';

// X01, X02 and X15 as operators write and read them. Nothing here comes from the product.

type More = Record<string, unknown>;

/** `601000000-601000999` is an INS, and `DEL 601000000-601000999` a DEL. */
function itemOf(text: string) {
  const [, operation = 'INS', from, to] = /^(?:(DEL) )?(\d+)-(\d+)$/.exec(text);
  return { 'number-from': from, 'number-to': to, 'operation-type': operation };
}

/** An X01 of Wisła's mobile numbers, for today. `host` is both its services and its network operator. */
function x01(hub: Poland, layer: string, user: Operator, host: Operator, items: string | string[], more: More) {
  return {
    ...{ type: 'X01', 'create-date': hub.day(), 'effective-date': hub.day(), 'providing-operator': hub.wisla.code },
    ...{ 'using-operator': user.code, 'services-operator': host.code, 'network-operator': host.code },
    ...{ 'number-type': '7', 'allocation-type': layer },
    'reference-id': hub.newId(hub.by((more['providing-operator'] as string) ?? hub.wisla.code)),
    item: [items].flat().map(itemOf),
    ...more,
  };
}

export const sharing = (hub: Poland, user: Operator, items: string | string[], more: More = {}) =>
  x01(hub, 'U', user, hub.wisla, items, more);

export const implementing = (hub: Poland, host: Operator, items: string | string[], more: More = {}) =>
  x01(hub, 'I', hub.wisla, host, items, more);

export const hostedBy = ({ code }: Operator) => ({ 'services-operator': code, 'network-operator': code });

/** An X02, which accepts unless it has a reason. */
export const answerTo = (request: More, { code, hub }: Operator, reason = 0, more: More = {}) => ({
  ...{ type: 'X02', 'response-operator': code, 'response-date': hub.day(), 'reference-id': request['reference-id'] },
  ...{ status: reason ? 'REJECT' : 'ACCEPT', reason: String(reason), description: reason ? 'Nie' : 'OK', ...more },
});

export const askedBy = (request: More) =>
  [...new Set(['using', 'services', 'network'].map((role) => request[`${role}-operator`] as string))].filter(
    (code) => code !== request['providing-operator'],
  );

/** Sends an X01, and every ACCEPT that it needs. */
export async function agreed<M extends More & { type: string }>(hub: Poland, request: M) {
  await hub.by(request['providing-operator'] as string).accepted(request);
  for (const code of askedBy(request)) await hub.by(code).accepted(answerTo(request, hub.by(code)));
  return request;
}

export const caseOf = (hub: Poland, request: More) => hub.admin.get(`/pl/ports/X${request['reference-id']}`);

/** `U 601000000-601000999 12/11/11`: the layer, the range, and the using, services and network operators. */
export const lineOf = (row: More) =>
  `${row['allocation-type']} ${row['number-from']}-${row['number-to']} ` +
  ['using', 'services', 'network'].map((role) => Number(row[`${role}-operator`])).join('/');

export async function chainOf(hub: Poland, number: string, at?: string) {
  const { rights } = await hub.admin.get(`/pl/ranges?${new URLSearchParams({ number, ...(at && { at }) })}`);
  return rights.map(lineOf);
}

/** Empties an operator's mailbox, and gives each X15 letter's rows. */
export const broadcastsTo = async (operator: Operator): Promise<More[][]> =>
  (await operator.receive()).flatMap((message) => (message.type === 'X15' ? [message.X15 as never] : []));

export const changesTo = async (operator: Operator) =>
  (await broadcastsTo(operator)).flat().map((row) => `${row['operation-type']} ${lineOf(row)}`);

/** Empties the mailboxes, and gives the X01s and X02s in each, such as `X01 X02:13:201`. */
export async function exchanges(hub: Poland) {
  const boxes = [];
  for (const { code } of hub.operators) {
    const { messages } = await hub.admin.get(`/pl/mailbox?limit=1000&participant=${code}`);
    const told = messages.flatMap(({ messageId, fields }) =>
      messageId === 'X02'
        ? `X02:${Number(fields['response-operator'])}:${fields.reason}`
        : messageId === 'X01'
          ? 'X01'
          : [],
    );
    if (told.length > 0) boxes.push([Number(code), told.join(' ')]);
    await hub.by(code).call('POST', '/pl/mailbox/ack', { ids: messages.map(({ id }) => id) });
  }
  return Object.fromEntries(boxes);
}

/** Unsigned, and canonical if the description has no markup. */
export function xmlOf({ type, item, status, reason, description, ...attributes }: More) {
  const elements = (fields: More) =>
    Object.entries(fields)
      .map(([name, value]) => `<${name}>${value}</${name}>`)
      .join('');
  const head = Object.keys(attributes)
    .sort()
    .map((name) => ` ${name}="${attributes[name]}"`);
  const body = item
    ? (item as More[]).map((one) => `<item>${elements(one)}</item>`).join('')
    : elements({ status, reason, description });
  return `<${type}${head.join('')}>${body}</${type}>`;
}
