import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import type { CountryDefinition } from '../definition.ts';
import { overseersOf, partyOrAdmin } from './audience.ts';

const wording = z.object({ es: z.string(), en: z.string() });

export const reasonCodeRoute = ({ service, flows, messages: { reasons, rejections } }: CountryDefinition): Route =>
  jsonRoute(
    {
      key: `GET /${service}/reason-codes`,
      summary: "The hub's reasons for a refusal, and the codes with which one operator turns another down",
      who: partyOrAdmin(service),
      also: overseersOf({ flows }),
      answer: z.object({
        reasons: z.record(z.string(), wording.extend({ code: z.string() })),
        rejections: z.record(z.string(), wording),
      }),
    },
    () => async () => ({ reasons, rejections }),
  );
