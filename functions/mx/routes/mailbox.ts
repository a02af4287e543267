import { z } from 'zod';
import type { Caller } from '../../../shared/platform/credentials.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema, MAX_PAGE_ITEMS } from '../../../shared/platform/http/page.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { acknowledge, caseOfLetter, LETTER_ID, readMailbox } from '../../../shared/platform/outbox.ts';
import { noteMember } from '../../../shared/platform/staff-action.ts';
import { unpack } from '../../../shared/platform/store/packed.ts';
import { MX, zone } from '../../../shared/porting/mx/service.ts';
import { participantCode } from '../../../shared/porting/mx/wire/fields.ts';
import { PARTY, PARTY_OR_ADMIN } from '../audience.ts';
import { attachmentSchema, attachmentView } from './case-view.ts';

export const letterIdSchema = z.string().regex(LETTER_ID, "must be a message's id in the mailbox");

/** A party reads its own. The administrator says whose. */
export function whose(caller: Caller, participant: string | undefined): string {
  if (caller.role === 'party' && (participant ?? caller.id) !== caller.id)
    throw badField('participant', 'must be your own code', 403);
  const party = caller.role === 'party' ? caller.id : participant;
  if (party === undefined) throw badField('participant', "is required with the administrator's token");
  return party;
}

const read = jsonRoute(
  {
    key: 'GET /mx/mailbox',
    summary: 'The messages not yet acknowledged: the oldest case first, and in order within a case',
    who: PARTY_OR_ADMIN,
    query: z.object({ limit: limitSchema, participant: participantCode.optional() }),
    answer: z.object({
      messages: z.array(
        z.object({
          id: z.string(),
          messageId: z.string(),
          portId: z.string(),
          at: z.string(),
          xml: z.string(),
          attachments: z.array(attachmentSchema).optional(),
        }),
      ),
      more: z.boolean(),
    }),
  },
  (platform) =>
    async ({ caller, query: { limit, participant } }) => {
      const letters = readMailbox(platform.store, { service: MX, party: whose(caller, participant) }, limit);
      const { page, more } = await fillPage(letters, limit, async ({ key: { sk: id }, data }) => ({
        id,
        messageId: data.type,
        portId: caseOfLetter(id),
        at: zone.iso(data.at),
        xml: await unpack(platform.files, data.body),
        attachments: data.attachments?.length
          ? data.attachments.map((file) => attachmentView(caseOfLetter(id), file))
          : undefined,
      }));
      return { messages: page, more };
    },
);

const ack = jsonRoute(
  {
    key: 'POST /mx/mailbox/ack',
    summary: 'Takes messages out of the mailbox. An id that is no longer there is passed over',
    who: PARTY,
    body: z.strictObject({
      ids: z.array(letterIdSchema).max(MAX_PAGE_ITEMS),
    }),
    answer: z.object({ acknowledged: z.int() }),
  },
  (platform) =>
    async ({ caller, body: { ids } }) => {
      await noteMember(platform, MX, caller, 'acknowledge', { messages: ids.length, first: ids[0], last: ids.at(-1) });
      return { acknowledged: await acknowledge(platform, { service: MX, party: caller.id }, ids) };
    },
);

export const mailboxRoutes = [read, ack];
