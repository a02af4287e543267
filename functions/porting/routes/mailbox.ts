import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema, MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { caseOfLetter, LETTER_ID, readMailbox } from '../../../shared/platform/outbox.ts';
import { noteMember } from '../../../shared/platform/staff-action.ts';
import { unpack } from '../../../shared/platform/store/packed.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { markDelivered } from '../../../shared/porting/delivered.ts';
import { party, partyOrAdmin, whose } from './audience.ts';
import { attachmentSchema, attachmentView } from './case-view.ts';

export const letterIdSchema = z.string().regex(LETTER_ID, "must be a message's id in the mailbox");

/** How a country's routes show a message that the hub sent. */
export interface Showing {
  readonly fields: z.ZodRawShape;
  /** @param reader the party that it is shown to, if it is one of the recipients */
  readonly show: (body: string, reader?: string) => object;
}

const read = ({ service, zone, ids, fields, show }: Country & Showing): Route =>
  jsonRoute(
    {
      key: `GET /${service}/mailbox`,
      summary: 'The messages not yet acknowledged: the oldest case first, and in order within a case',
      who: partyOrAdmin(service),
      query: z.object({ limit: limitSchema, participant: ids.participant.optional() }),
      answer: z.object({
        messages: z.array(
          z.object({
            id: z.string(),
            messageId: z.string(),
            portId: z.string(),
            at: z.string(),
            ...fields,
            attachments: z.array(attachmentSchema).optional(),
          }),
        ),
        more: z.boolean(),
      }),
    },
    (platform) =>
      async ({ caller, query: { limit, participant } }) => {
        const reader = whose(caller, participant);
        const letters = readMailbox(platform.store, { service, party: reader }, limit);
        const { page, more } = await fillPage(letters, limit, async ({ key: { sk: id }, data }) => ({
          id,
          messageId: data.type,
          portId: caseOfLetter(id),
          at: zone.iso(data.at),
          ...show(await unpack(platform.files, data.body), reader),
          attachments: data.attachments?.length
            ? data.attachments.map((file) => attachmentView(service, caseOfLetter(id), file))
            : undefined,
        }));
        return { messages: page, more };
      },
  );

const ack = ({ service }: Country): Route =>
  jsonRoute(
    {
      key: `POST /${service}/mailbox/ack`,
      summary: 'Takes messages out of the mailbox. An id that is no longer there is passed over',
      who: party(service),
      body: z.strictObject({
        ids: z.array(letterIdSchema).max(MAX_PAGE_ITEMS),
      }),
      answer: z.object({ acknowledged: z.int() }),
    },
    (platform) =>
      async ({ caller, body: { ids } }) => {
        await noteMember(platform, service, caller, 'acknowledge', {
          messages: ids.length,
          first: ids[0],
          last: ids.at(-1),
        });
        return { acknowledged: await markDelivered(platform, { service, party: caller.id }, ids) };
      },
  );

export const mailboxRoutes = (country: Country & Showing): Route[] => [read(country), ack(country)];
