import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { put } from '../../../shared/platform/store/store.ts';
import {
  catalogueSchema,
  SUGGESTED_REJECTIONS,
  wordingOf,
  type Catalogue,
} from '../../../shared/porting/mx/reference/catalogue.ts';
import { REASONS, type Reason } from '../../../shared/porting/mx/reference/reasons.ts';
import { loadReference, referenceKey } from '../../../shared/porting/mx/reference/reference.ts';
import { PARTY_OR_ADMIN } from '../audience.ts';
import { commitAction } from './staff-action.ts';

const answer = catalogueSchema.extend({
  suggestedRejections: catalogueSchema.shape.rejections.meta({
    description: 'While no list of rejections is loaded, any code is taken',
  }),
});

const inForce = (catalogue: Catalogue): z.input<typeof answer> => ({
  reasons: Object.fromEntries(
    (Object.keys(REASONS) as Reason[]).map((reason) => [reason, wordingOf(reason, catalogue)]),
  ),
  ...(catalogue.rejections ? { rejections: catalogue.rejections } : { suggestedRejections: SUGGESTED_REJECTIONS }),
});

const read = jsonRoute(
  {
    key: 'GET /mx/reason-codes',
    summary: 'The reason codes in force, with their texts',
    who: PARTY_OR_ADMIN,
    also: ['reviewer', 'regulator'],
    answer,
  },
  (platform) => async () => inForce((await loadReference(platform)).catalogue),
);

const save = jsonRoute(
  {
    key: 'PUT /mx/reason-codes',
    summary: "Replaces codes and texts, such as with the official list's. What is left out stays our own",
    who: 'admin',
    body: answer,
    answer,
  },
  (platform) =>
    async ({ caller, body: { suggestedRejections, ...catalogue } }) => {
      await commitAction(platform, caller, 'save-reason-codes', catalogue, [put(referenceKey('catalogue'), catalogue)]);
      return inForce(catalogue);
    },
);

export const catalogueRoutes = [read, save];
