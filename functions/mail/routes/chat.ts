import * as z from 'zod';
import { Chat } from '../../../shared/mail/chat/client/chat.ts';
import { MAX_UPLOAD_BYTES } from '../../../shared/mail/chat/client/inputs.ts';
import type { Operation } from '../../../shared/mail/chat/client/operation.ts';
import { fileIn, operations } from '../../../shared/mail/chat/client/operations.ts';
import { openHubAccount } from '../../../shared/mail/chat/hub-account.ts';
import { MAIL } from '../../../shared/mail/service.ts';
import { idempotencyKeyOf } from '../../../shared/platform/http/idempotency-key.ts';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { BYTES, pieceAnswer, pieceQuery } from './pieces.ts';

// A mailbox chats only as itself, and the administrator has none.
const who = { parties: MAIL, admin: false } as const;
const maxBodyBytes = Math.ceil((MAX_UPLOAD_BYTES * 4) / 3) + 256 * 1024;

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
    query: pieceQuery,
    answer: BYTES,
  },
  (platform) =>
    async ({ caller, params, query: { piece } }) => {
      const { name, content } = await fileIn(await Chat.open(await openHubAccount(platform, caller.id)), params.file);
      return pieceAnswer(name, content, piece);
    },
);

export const chatRoutes = [...Object.values<Operation>(operations).map(routeOf), file];
