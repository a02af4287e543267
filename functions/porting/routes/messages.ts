import * as z from 'zod';
import { authorOf, type Caller } from '../../../shared/platform/credentials.ts';
import { framesIn } from '../../../shared/platform/frames.ts';
import { Answer, jsonMiddleware, jsonRoute, type JsonEvent } from '../../../shared/platform/http/json-route.ts';
import { Problem, shorten } from '../../../shared/platform/http/problem.ts';
import { bodyOf, jsonAnswer, type HttpAnswer, type Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { Desk, type Arrival, type Outcome } from '../../../shared/porting/desk.ts';
import type { CountryDefinition, Wire } from '../definition.ts';
import { verdictOf, verdictSchema } from '../verdict.ts';
import { party } from './audience.ts';

// Each waits for the one before it, and all must be decided within a route's time.
const MAX_FRAMES = 200;

const deskOf = (platform: Platform, { profile, messages }: CountryDefinition): Desk<unknown> =>
  new Desk(platform, profile, messages.read) as Desk<unknown>;

const senderOf = (caller: Caller): Pick<Arrival, 'sender' | 'staff'> => {
  const { actor, staff } = authorOf(caller);
  return { sender: actor, staff };
};

const repeatHeader = (outcomes: readonly Outcome[]): Record<string, string> =>
  outcomes.every(({ repeat }) => repeat) ? { 'portico-repeat': 'true' } : {};

function wireRoute(definition: CountryDefinition, { mediaType, maxBytes, frameEnd, answer }: Wire): Route {
  const { service } = definition;
  return jsonRoute(
    {
      key: `POST /${service}/messages`,
      summary: frameEnd
        ? `Up to ${MAX_FRAMES} messages in the specification's form, back to back`
        : "One message in the specification's form",
      who: party(service),
      takes: mediaType,
      maxBodyBytes: maxBytes,
      answer: answer ? mediaType : z.object({ verdicts: z.array(verdictSchema) }),
    },
    (platform) => {
      const desk = deskOf(platform, definition);
      return async ({ caller, event }) => {
        const body = bodyOf(event);
        const frames = frameEnd ? framesIn(body, frameEnd) : [body];
        if (frames.length === 0) throw new Problem(400, 'The body is empty.');
        if (frames.length > MAX_FRAMES)
          throw new Problem(413, `The body has ${frames.length} messages, and this route takes ${MAX_FRAMES}.`);
        const outcomes: Outcome[] = [];
        for (const bytes of frames) outcomes.push(await desk.take({ ...senderOf(caller), form: 'wire', bytes }));
        const headers = repeatHeader(outcomes);
        if (!answer)
          return new Answer(jsonAnswer(200, { verdicts: outcomes.map((one) => verdictOf(definition, one)) }, headers));
        const type = mediaType.includes(';') ? mediaType : `${mediaType}; charset=utf-8`;
        return new Answer({
          statusCode: 200,
          headers: { 'content-type': type, 'cache-control': 'no-store', ...headers },
          body: outcomes.map((one) => answer(one, caller.id)).join(''),
        });
      };
    },
  );
}

/** One route takes every type, since an API has only so many routes. The OpenAPI document has each type apart. */
function jsonMessageRoute(
  definition: CountryDefinition,
  { suffix, summary, answer }: { suffix: string; summary?: string; answer: z.ZodType },
  respond: (desk: Desk<unknown>, arrival: Arrival) => Promise<HttpAnswer>,
): Route {
  const { service, messages } = definition;
  const { types, wire } = messages;
  const who = party(service);
  const arrivalOf = ({ caller, pathParameters, json, text = '' }: JsonEvent): Arrival => {
    const type = pathParameters?.type ?? '';
    if (Object.hasOwn(types, type)) return { ...senderOf(caller!), form: 'json', type, json, text };
    throw new Problem(
      404,
      `A participant sends no ${shorten(type)}. It sends ${Object.keys(types).sort().join(', ')}.`,
    );
  };
  return {
    key: `POST /${service}/messages/{type}${suffix}`,
    summary: summary ?? 'One message as JSON',
    variants: Object.fromEntries(
      Object.entries(types).map(([type, { title, body }]) => [type, { summary: summary ?? title, body }]),
    ),
    who,
    answer,
    handler(platform) {
      const desk = deskOf(platform, definition);
      return jsonMiddleware(platform, { who }, wire?.maxBytes).handler(async (event) =>
        respond(desk, arrivalOf(event)),
      );
    },
  };
}

export const messageRoutes = (definition: CountryDefinition): Route[] => [
  ...(definition.messages.wire ? [wireRoute(definition, definition.messages.wire)] : []),
  jsonMessageRoute(definition, { suffix: '', answer: verdictSchema }, async (desk, arrival) => {
    const outcome = await desk.take(arrival);
    return jsonAnswer(200, verdictOf(definition, outcome), repeatHeader([outcome]));
  }),
  jsonMessageRoute(
    definition,
    {
      suffix: '/dry-run',
      summary: 'Whether this message would be accepted. It stores nothing',
      answer: verdictSchema.extend({ parties: z.record(z.string(), z.string()).optional() }),
    },
    async (desk, arrival) => {
      const { caseId, decision } = await desk.rehearse(arrival);
      const verdict = verdictOf(definition, { caseId, refusal: decision.refusal, state: decision.case?.state });
      return jsonAnswer(200, { ...verdict, parties: decision.case?.parties });
    },
  ),
];
