import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { badField } from '../../../shared/platform/http/problem.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { Platform } from '../../../shared/platform/platform.ts';
import { put } from '../../../shared/platform/store/store.ts';
import { HUB } from '../../../shared/porting/case.ts';
import { REVIEWER } from '../../../shared/porting/flow.ts';
import { participantName, participantsOf, type Participant } from '../../../shared/porting/reference/participants.ts';
import type { CountryDefinition } from '../definition.ts';
import { overseersOf, partyOrAdmin } from './audience.ts';
import { saveParticipant } from './participant-rows.ts';
import { secretRoute } from './secrets.ts';

export function participantRoutes(definition: CountryDefinition): Route[] {
  const { service, ids, profile, hubCode, participants } = definition;
  const { participantKey, listParticipants } = participantsOf(service);
  const details = { name: participantName, kind: z.enum(participants.kinds), ...participants.fields };
  const participant = z.object({
    code: ids.participant,
    ...details,
    madeUp: z.boolean().optional().meta({ description: 'A plan import chose this code' }),
  });

  const save = jsonRoute(
    {
      key: `PUT /${service}/participants/{code}`,
      summary: 'Creates or replaces a participant. Its first secret is in the answer, that one time',
      who: 'admin',
      params: z.object({ code: ids.participant }),
      body: z.strictObject({ ...details, code: ids.participant.optional() }),
      answer: participant.extend({ secret: z.string().optional() }),
    },
    (platform) =>
      async ({ caller, params: { code }, body }) => {
        if (body.code !== undefined && body.code !== code) throw badField('code', `must be ${code}, as in the path`);
        const reference = await profile.loadReference(platform);
        if ([hubCode(reference.settings), HUB, REVIEWER].includes(code))
          throw badField('code', "is the hub's own code");
        const saved = { ...body, code };
        participants.check?.(saved, reference);
        return saveParticipant(platform, service, caller, saved, async () => [
          put(participantKey(code), saved),
          ...(participants.followUp?.(saved, await platform.clock.now()) ?? []),
        ]);
      },
  );

  const everyone = { summary: 'Every participant', answer: z.object({ participants: z.array(participant) }) };
  const listAll =
    (hidden: readonly string[] = []) =>
    ({ store }: Platform) =>
    async (): Promise<{ participants: Participant[] }> => {
      const blanks = Object.fromEntries(hidden.map((field) => [field, undefined]));
      return { participants: (await listParticipants(store)).map((one) => ({ ...one, ...blanks })) };
    };

  return [
    save,
    jsonRoute({ key: `GET /${service}/participants`, who: 'admin', ...everyone }, listAll()),
    jsonRoute(
      {
        key: `GET /${service}/participants/directory`,
        who: partyOrAdmin(service),
        also: overseersOf(definition),
        ...everyone,
      },
      listAll(participants.confidential),
    ),
    secretRoute(definition),
  ];
}
