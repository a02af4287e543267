import * as z from 'zod';
import { joinAccess } from '../../shared/platform/access.ts';
import { attachmentFolder } from '../../shared/platform/attachments.ts';
import { actorOf, AUTHENTICATION, authorOf } from '../../shared/platform/credentials.ts';
import { jsonMiddleware, type JsonEvent } from '../../shared/platform/http/json-route.ts';
import { jsonAnswer, MAX_EVENT_BYTES, type Route } from '../../shared/platform/http/route.ts';
import type { RoutesFunction } from '../../shared/platform/manifest.ts';
import type { Platform } from '../../shared/platform/platform.ts';
import { Intake, type Arrival, type MessageHandler, type Outcome } from '../../shared/porting/mx/intake.ts';
import { ENGINE_ACCESS } from '../../shared/porting/mx/profile.ts';
import { loadReference } from '../../shared/porting/mx/reference/reference.ts';
import { opening } from '../../shared/porting/mx/rules/timers.ts';
import { MX, zone } from '../../shared/porting/mx/service.ts';
import { readJsonMessage } from '../../shared/porting/mx/wire/json-message.ts';
import { MESSAGES } from '../../shared/porting/mx/wire/messages.ts';
import { PARTY } from './audience.ts';
import { describedBody } from './described-body.ts';
import { verdictOf, verdictSchema } from './verdict.ts';

const answerSchema = verdictSchema.extend({
  ignored: z.array(z.string()).optional().meta({ description: 'Fields that this message does not have' }),
});

const answerOf = async (
  platform: Platform,
  outcome: Omit<Outcome, 'repeat'>,
): Promise<z.input<typeof answerSchema>> => ({
  ...(await verdictOf(platform, outcome)),
  ignored: outcome.ignored.length > 0 ? [...outcome.ignored] : undefined,
});

const arrivalOf = ({ type }: MessageHandler, { caller, json, text = '' }: JsonEvent): Arrival => ({
  ...readJsonMessage(type, json, text),
  sender: actorOf(caller!),
  staff: caller!.staff?.login,
  original: text,
  malformed: 'throw',
});

const messageRoute = (handler: MessageHandler): Route => ({
  key: `POST /mx/messages/${handler.type}`,
  summary: MESSAGES[handler.type].title,
  who: PARTY,
  body: describedBody(handler.type),
  answer: answerSchema,
  handler(platform) {
    const intake = new Intake(platform);
    return jsonMiddleware(platform, { who: PARTY }, MAX_EVENT_BYTES)
      .onError(async ({ event: { caller, text }, error }) => {
        if (caller && text !== undefined) await intake.recordUnreadable(authorOf(caller), text, error);
      })
      .handler(async (event) => {
        const outcome = await intake.take(handler, arrivalOf(handler, event));
        return jsonAnswer(200, await answerOf(platform, outcome), outcome.repeat ? { 'portico-repeat': 'true' } : {});
      });
  },
});

const dryRunRoute = (handler: MessageHandler): Route => ({
  key: `POST /mx/messages/${handler.type}/dry-run`,
  summary: 'Whether this message would be accepted. It stores nothing, and does not look at the value of a PIN',
  who: PARTY,
  body: describedBody(handler.type),
  answer: answerSchema.extend({
    parties: z.record(z.string(), z.string()).optional(),
    queuedUntil: z.string().optional(),
  }),
  handler(platform) {
    const intake = new Intake(platform);
    return jsonMiddleware(platform, { who: PARTY }, MAX_EVENT_BYTES).handler(async (event) => {
      const { decision, ...outcome } = await intake.rehearse(handler, arrivalOf(handler, event));
      const verdict = await answerOf(platform, { ...outcome, refusal: decision.refusal, state: decision.case?.state });
      const now = await platform.clock.now();
      const opens = opening(await loadReference(platform), now);
      return jsonAnswer(200, {
        ...verdict,
        parties: decision.case?.parties,
        queuedUntil: opens > now ? zone.iso(opens) : undefined,
      });
    });
  },
});

/**
 * One inbound message type as its own function, behind its own JSON route. The SOAP entrance uses `message`.
 * @param rehearsal the same rules for a dry run
 */
export const messageFunction = (
  name: string,
  message: MessageHandler,
  rehearsal?: MessageHandler,
): RoutesFunction & { message: MessageHandler } => ({
  name: `mx-${name}`,
  entry: `functions/mx/${name}.ts`,
  trigger: 'routes',
  access: joinAccess(AUTHENTICATION, ENGINE_ACCESS, { writesFiles: [attachmentFolder(MX)] }, message.access ?? {}),
  routes: [messageRoute(message), ...(rehearsal ? [dryRunRoute(rehearsal)] : [])],
  message,
});
