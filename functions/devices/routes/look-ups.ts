import * as z from 'zod';
import type { Entry } from '../../../shared/devices/entry.ts';
import { Histories, instancesIn, type HistoryRow } from '../../../shared/devices/histories.ts';
import type { Organisation } from '../../../shared/devices/organisations.ts';
import { duplicatesAmong, isSeenBy, statusOf } from '../../../shared/devices/rules/instances.ts';
import { IMEI_DIGITS, LISTS, tacOf } from '../../../shared/devices/service.ts';
import { allocationIn } from '../../../shared/devices/tacs.ts';
import { mapInParallel } from '../../../shared/platform/batches.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import { MAX_ANSWER_BYTES } from '../../../shared/platform/http/route.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { ORGANISATION_OR_ADMIN, organisationOf } from '../callers.ts';
import { equipmentStatus, statusSchema } from './equipment-status.ts';

const HISTORY_OF_ONE = 5000;
const HISTORY_OF_EACH = 100;

const imei = z.string().regex(/^\d{14,16}$/, 'must be an IMEI of 14 or 15 digits, or an IMEISV of 16');

const entrySchema = z.object({
  list: z.enum(LISTS),
  action: z.enum(['insert', 'remove', 'age']),
  reason: z.string(),
  organisation: z.string(),
  at: z.string(),
  file: z.string().meta({ description: "An upload's name, `json by ABBR` or `ageing`" }),
  line: z.int().optional(),
  clarify: z.string().optional(),
  source: z.string().optional(),
  comments: z.string().optional(),
});
type ShownEntry = z.input<typeof entrySchema>;

const deviceSchema = z.object({
  imei: z.string(),
  blocked: z.boolean(),
  instances: z.int().meta({ description: "As the caller's edition counts them" }),
  duplicates: z.enum(['U', 'M', 'D']),
  status: statusSchema,
  maker: z.string().optional(),
  model: z.string().optional(),
  flags: z.array(entrySchema.extend({ agedAt: z.string().optional() })).meta({ description: 'The inserts that stand' }),
  history: z.array(entrySchema).optional().meta({ description: 'Oldest first' }),
  historyIsCut: z.literal(true).optional().meta({ description: 'Older entries are left out' }),
});
type ShownDevice = z.input<typeof deviceSchema>;

const ACTIONS = { I: 'insert', R: 'remove', X: 'remove', A: 'age' } as const;

/** Free text can name a person, and a contributor may not download it, so it sees only its own. */
function shown(entry: Entry, reader: Organisation | undefined): ShownEntry {
  const { list, action, reason, organisation, at, origin, line } = entry;
  const isOpen = reader?.kind !== 'contributor' || reader.id === organisation;
  const text = (value: string): string | undefined => (isOpen && value) || undefined;
  return {
    list,
    action: ACTIONS[action],
    reason,
    organisation,
    at: isoUtc(at),
    file: origin,
    line: line || undefined,
    clarify: text(entry.clarify),
    source: text(entry.source),
    comments: text(entry.comments),
  };
}

function deviceOf(asked: string, row: HistoryRow, tacRow: HistoryRow, reader: Organisation | undefined): ShownDevice {
  const all = instancesIn(row?.data);
  const [seen, device] = [
    all.filter((instance) => isSeenBy(reader?.edition ?? 7, instance)),
    allocationIn(tacRow)?.device,
  ];
  const status = statusOf(all);
  return {
    imei: asked,
    blocked: status === 'BLACKLISTED',
    instances: seen.length,
    duplicates: duplicatesAmong(seen),
    status,
    maker: device?.maker,
    model: device?.model,
    flags: all.map(({ insert, ageing }) =>
      ageing ? { ...shown(insert, reader), agedAt: isoUtc(ageing.at) } : shown(insert, reader),
    ),
  };
}

async function withHistory(
  histories: Histories,
  device: ShownDevice,
  row: HistoryRow,
  most: number,
  reader: Organisation | undefined,
): Promise<ShownDevice> {
  const entries = await histories.entriesOf(device.imei.slice(0, IMEI_DIGITS), row, most + 1);
  const history = entries.slice(-most).map((entry) => shown(entry, reader));
  return { ...device, history, historyIsCut: entries.length > most || undefined };
}

const readOne = jsonRoute(
  {
    key: 'GET /devices/imeis/{imei}',
    summary: 'Whether a handset is blocked, by whom and why. Only its first 14 digits count',
    who: ORGANISATION_OR_ADMIN,
    also: ['regulator'],
    params: z.object({ imei }),
    query: z.object({ history: z.stringbool({ error: 'must be true or false' }).optional() }),
    answer: deviceSchema,
  },
  ({ store }) => {
    const histories = new Histories(store);
    return async ({ caller, params: { imei }, query }) => {
      const [reader, row, tacRow] = await Promise.all([
        organisationOf(store, caller),
        histories.rowOf(imei.slice(0, IMEI_DIGITS)),
        histories.rowOf(tacOf(imei)),
      ]);
      const device = deviceOf(imei, row, tacRow, reader);
      return query.history ? withHistory(histories, device, row, HISTORY_OF_ONE, reader) : device;
    };
  },
);

const readMany = jsonRoute(
  {
    key: 'POST /devices/imeis/lookups',
    summary: 'The same for up to 1,000 handsets, in the order asked',
    who: ORGANISATION_OR_ADMIN,
    also: ['regulator'],
    body: z.strictObject({ imeis: z.array(imei).max(MAX_PAGE_ITEMS), history: z.boolean().default(false) }),
    answer: z.object({ imeis: z.array(deviceSchema) }),
  },
  ({ store }) =>
    async ({ caller, body }) => {
      const [histories, reader] = [new Histories(store), await organisationOf(store, caller)];
      const rows = await histories.rowsOf(body.imeis.flatMap((imei) => [imei.slice(0, IMEI_DIGITS), tacOf(imei)]));
      let room = MAX_ANSWER_BYTES;
      const imeis = await mapInParallel(body.imeis, 16, async (imei) => {
        const row = rows.get(imei.slice(0, IMEI_DIGITS));
        const plain = deviceOf(imei, row, rows.get(tacOf(imei)), reader);
        const device = body.history ? await withHistory(histories, plain, row, HISTORY_OF_EACH, reader) : plain;
        if ((room -= JSON.stringify(device).length) < 0)
          throw badField('imeis', 'have more records than an answer holds. Ask for fewer', 413);
        return device;
      });
      return { imeis };
    },
);

const readTac = jsonRoute(
  {
    key: 'GET /devices/tacs/{tac}',
    summary: "A TAC's entry on the Authorised TAC List",
    who: ORGANISATION_OR_ADMIN,
    also: ['regulator'],
    params: z.object({ tac: z.string().regex(/^\d{8}$/, 'must be 8 digits') }),
    answer: z.object({
      tac: z.string(),
      maker: z.string(),
      model: z.string(),
      reason: z.string(),
      organisation: z.string(),
      at: z.string(),
    }),
  },
  ({ store }) =>
    async ({ params: { tac } }) => {
      const entry = allocationIn(await new Histories(store).rowOf(tac));
      if (!entry) throw new Problem(404, `${tac} is not on the Authorised TAC List.`);
      return { tac, ...entry.device!, reason: entry.reason, organisation: entry.organisation, at: isoUtc(entry.at) };
    },
);

export const lookUpRoutes = [readOne, readMany, readTac, equipmentStatus];
