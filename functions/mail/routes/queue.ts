import * as z from 'zod';
import {
  changeQueued,
  listQueue,
  requireQueued,
  type QueueAction,
  type Queued,
} from '../../../shared/mail/delivery/queue.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { fillPage, limitSchema } from '../../../shared/platform/http/page.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { staffActionWrite } from '../../../shared/platform/staff-action.ts';
import { isoUtc } from '../../../shared/platform/time/instant.ts';
import { MESSAGE_TYPE, messageAnswer } from './message-answer.ts';

const queueId = z.string().regex(/^[a-z\d]{1,40}$/, "must be a queued mail's id");
const params = z.object({ id: queueId });

const queuedSchema = z.object({
  id: z.string(),
  sender: z.string(),
  recipients: z.array(z.string()).meta({ description: 'Those that are still waiting' }),
  size: z.int(),
  queuedAt: z.string(),
  held: z.boolean(),
  attempts: z.int(),
  nextAt: z.string().optional().meta({ description: 'In real time' }),
  lastError: z.string().optional(),
});

const present = ({
  id,
  sender,
  recipients,
  size,
  queuedAt,
  attempts,
  nextAt,
  lastError,
}: Queued): z.input<typeof queuedSchema> => ({
  ...{ id, sender, recipients: [...recipients], size, attempts, lastError },
  queuedAt: isoUtc(queuedAt),
  held: nextAt === undefined,
  nextAt: nextAt === undefined ? undefined : isoUtc(nextAt),
});

const list = jsonRoute(
  {
    key: 'GET /mail/queue',
    summary: 'Outgoing mail that the relay has yet to take, oldest first',
    who: 'admin',
    query: z.object({ limit: limitSchema, after: queueId.optional() }),
    answer: z.object({ messages: z.array(queuedSchema), next: z.string().optional() }),
  },
  ({ store }) =>
    async ({ query }) => {
      const { page, more } = await fillPage(listQueue(store, query.after), query.limit, present);
      return { messages: page, next: more ? page.at(-1)!.id : undefined };
    },
);

const message = jsonRoute(
  { key: 'GET /mail/queue/{id}/message', summary: "A queued mail's bytes", who: 'admin', params, answer: MESSAGE_TYPE },
  (platform) =>
    async ({ params: { id } }) =>
      messageAnswer(platform, (await requireQueued(platform.store, id)).data),
);

const action = (key: string, name: QueueAction, summary: string): Route =>
  jsonRoute(
    { key, summary, who: 'admin', params, answer: queuedSchema },
    (platform) =>
      async ({ caller, params: { id } }) => {
        const entry = await staffActionWrite(platform, MAIL, caller, `${name}-queued`, { id });
        return present(await changeQueued(platform, id, name, [entry]));
      },
  );

export const queueRoutes = [
  list,
  message,
  action('POST /mail/queue/{id}/hold', 'hold', 'Stops trying a mail until it is released'),
  action('POST /mail/queue/{id}/release', 'release', 'Tries a held or waiting mail now'),
  action('DELETE /mail/queue/{id}', 'delete', 'Drops a mail, and sends no bounce'),
];
