import { z } from 'zod';
import { Chat } from '../../../shared/mail/chat/client/chat.ts';
import { MAX_UPLOAD_BYTES } from '../../../shared/mail/chat/client/inputs.ts';
import type { Operation } from '../../../shared/mail/chat/client/operation.ts';
import { fileIn, operations } from '../../../shared/mail/chat/client/operations.ts';
import { openHubAccount } from '../../../shared/mail/chat/hub-account.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { attachmentAnswer } from '../../../shared/platform/http/download.ts';
import { idempotencyKeyOf } from '../../../shared/platform/http/idempotency-key.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import { MAX_ANSWER_BYTES, type Route } from '../../../shared/platform/http/route.ts';

// A mailbox chats only as itself, and the administrator has none.
const who = { parties: MAIL, admin: false } as const;
const maxBodyBytes = Math.ceil((MAX_UPLOAD_BYTES * 4) / 3) + 256 * 1024;
const BYTES = 'application/octet-stream';

const routeOf = (operation: Operation): Route =>
  jsonRoute({ ...operation.description, who, maxBodyBytes }, (platform) => async ({ caller, event, ...input }) => {
    const occasion = { author: caller.staff?.name, idempotencyKey: idempotencyKeyOf(event) };
    return operation.perform(await openHubAccount(platform, caller.id), input, occasion);
  });

const file = jsonRoute(
  {
    key: 'GET /mail/chat/files/{file}',
    summary:
      'A file of a message, a contact or a group. One over 4 MiB comes in pieces of that size, and then a shorter one',
    who,
    params: z.object({ file: z.string().max(100) }),
    query: z.object({ piece: z.coerce.number().int().min(0).optional().meta({ description: 'The first is 0' }) }),
    answer: BYTES,
  },
  (platform) =>
    async ({ caller, params, query: { piece } }) => {
      const { name, content } = await fileIn(await Chat.open(await openHubAccount(platform, caller.id)), params.file);
      const last = Math.floor(content.length / MAX_ANSWER_BYTES);
      if (piece === undefined ? content.length > MAX_ANSWER_BYTES : piece > last)
        throw badField('piece', `must be from 0 to ${last}, since the file has ${content.length} bytes`);
      const start = (piece ?? 0) * MAX_ANSWER_BYTES;
      return attachmentAnswer(content.subarray(start, start + MAX_ANSWER_BYTES), BYTES, name);
    },
);

export const chatRoutes = [...Object.values<Operation>(operations).map(routeOf), file];
