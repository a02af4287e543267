import * as z from 'zod';
import type { Exchange } from '../../../shared/mail/edi/exchanges.ts';
import {
  acknowledge,
  arrivalKey,
  requireForwarded,
  waitingPartition,
  type Forwarded,
} from '../../../shared/mail/gkv/point/forwarding.ts';
import { authorOf } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { limitSchema } from '../../../shared/platform/http/page.ts';
import { Problem } from '../../../shared/platform/http/problem.ts';
import { scan, take } from '../../../shared/platform/store/scan.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { exchangeId } from '../routes/exchanges.ts';
import { messageAnswer } from '../routes/message-answer.ts';
import { BYTES } from '../routes/pieces.ts';
import { fieldsSchema, fileSchema, PARTY_OR_ADMIN as who, partyFor, partyParams, presentFile } from './audience.ts';

const params = partyParams.extend({ id: exchangeId });

const forwardedSchema = z.object({
  id: z.string().meta({ description: 'Unique, as a file name is not. The receipt gives it to the sender' }),
  receivedAt: z.string(),
  sender: z.string(),
  fields: fieldsSchema,
  record: fileSchema,
  payload: fileSchema,
  sameFilesAs: z.string().optional().meta({ description: 'The first delivery that had these very files, if any did' }),
});

const present = ({ id, at, party, data }: Exchange<Forwarded>): z.input<typeof forwardedSchema> => ({
  ...{ id, receivedAt: isoUtc(at), sender: party, fields: data.fields },
  ...{ record: presentFile(data.record), payload: presentFile(data.payload), sameFilesAs: data.sameFilesAs },
});

const list = jsonRoute(
  {
    key: 'GET /mail/gkv/points/{name}/deliveries',
    summary: 'The pairs that a point has accepted and nobody has acknowledged, oldest first',
    who,
    params: partyParams,
    query: z.object({ limit: limitSchema, after: exchangeId.optional() }),
    answer: z.object({ deliveries: z.array(forwardedSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ caller, params: { name }, query: { limit, after } }) => {
      await partyFor(store, caller, 'point', name);
      const ids = await take(scan<string>(store, { pk: waitingPartition(name), after, limit: limit + 1 }), limit + 1);
      const rows = await store.getMany(ids.slice(0, limit).map(({ data }) => arrivalKey(data)));
      const deliveries = rows.map((row) => present(row!.data as Exchange<Forwarded>));
      return { deliveries, next: ids.length > limit ? deliveries.at(-1)!.id : undefined };
    },
);

const file = jsonRoute(
  {
    key: 'GET /mail/gkv/points/{name}/deliveries/{id}/{file}',
    summary: 'The record or the payload, byte for byte',
    who,
    params: params.extend({ file: z.enum(['record', 'payload']) }),
    answer: BYTES,
  },
  (platform) =>
    async ({ caller, params: { name, id, file } }) => {
      await partyFor(platform.store, caller, 'point', name);
      const { state, data } = (await requireForwarded(platform.store, name, id)).data;
      if (state === 'acknowledged') throw new Problem(410, 'The delivery was acknowledged, and its files are deleted.');
      return messageAnswer(platform, data[file], data[file].name, BYTES);
    },
);

const acknowledging = jsonRoute(
  {
    key: 'POST /mail/gkv/points/{name}/deliveries/{id}/acknowledgement',
    summary: 'Says that the recipient has both files, which the hub then deletes. It is safe to repeat',
    who,
    params,
    answer: z.object({}),
  },
  (platform) =>
    async ({ caller, params: { name, id } }) => {
      await partyFor(platform.store, caller, 'point', name);
      await acknowledge(platform, name, id, authorOf(caller));
      return {};
    },
);

export const forwardedRoutes = [list, file, acknowledging];
