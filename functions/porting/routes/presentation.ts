import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField, Problem } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Country } from '../../../shared/porting/country.ts';
import { ANYONE, targetsOf } from '../../../shared/porting/flow.ts';
import { draftSchema, presentationSchema } from '../../../shared/porting/presentation.ts';
import type { CountryDefinition } from '../definition.ts';
import { overseersOf, party, partyOrAdmin } from './audience.ts';
import { visibleDossier } from './cases.ts';

/** @param types the messages that have a form */
export function presentationRoutes(
  country: Country,
  types: readonly string[],
  presenter: Pick<CountryDefinition, 'presentation' | 'draft'>,
): Route[] {
  const { service, ids, flows } = country;

  const profile = jsonRoute(
    {
      key: `GET /${service}/profile`,
      summary: "The country's flows, labels and forms, from which the console makes its pages",
      who: partyOrAdmin(service),
      also: overseersOf(country),
      answer: presentationSchema,
    },
    () => {
      let presentation: ReturnType<typeof presenter.presentation> | undefined;
      return async () => (presentation ??= presenter.presentation());
    },
  );

  const draft = jsonRoute(
    {
      key: `GET /${service}/messages/{type}/draft`,
      summary:
        'What the hub can fill in of a message for the caller: unused ids, times, codes and dates. It stores nothing',
      who: party(service),
      params: z.object({ type: z.enum(types) }),
      query: z.object({
        portId: z.string().optional().meta({
          description: 'The case, for a message that opens none. A confirmation of a broadcast may do without',
        }),
        number: ids.number.optional().meta({ description: 'Fills in what follows from it, such as its donor' }),
      }),
      answer: draftSchema,
    },
    (platform) =>
      async ({ caller, params: { type }, query: { portId, number } }) => {
        const senders = flows.flatMap(({ states }) =>
          Object.values(states).flatMap(({ messages }) => messages?.[type]?.from ?? []),
        );
        if (portId !== undefined && senders.length === 0)
          throw badField('portId', `has no place in a ${type}, which opens a case`);
        // Whoever confirms a broadcast may be no party to its case, and has the rest in the broadcast itself.
        if (portId === undefined && !senders.includes(ANYONE) && !flows.some(({ opens }) => type in opens))
          throw badField('portId', `is required for a ${type}`);
        const current =
          portId === undefined ? undefined : (await visibleDossier(country, platform, caller, portId)).case;
        const flow = flows.find(({ name }) => name === current?.flow);
        if (current && targetsOf(flow!, current.state, type).length === 0)
          throw new Problem(409, `The case is ${current.state}, which takes no ${type}.`, { state: current.state });
        return presenter.draft(type, { platform, sender: caller.id, now: await platform.clock.now(), current, number });
      },
  );

  return [profile, draft];
}
