import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import { reasonsOf } from '../../../shared/porting/de/itex/wire/reasons.ts';
import { RECORD_TYPES } from '../../../shared/porting/de/itex/wire/record-types.ts';
import { KINDS, MESSAGES, SEGMENTS } from '../../../shared/porting/de/itex/wire/segments.ts';
import { READERS } from '../routes/callers.ts';

const names = z.array(z.string());

export const tablesRoute = jsonRoute(
  {
    key: 'GET /de/itex/tables',
    summary: "Every segment's fields, every record type's segments, and each kind's reasons with their classes",
    ...READERS,
    answer: z.object({
      segments: z.array(
        z.object({
          name: z.string(),
          tag: z.string(),
          repeats: z.boolean(),
          fields: z.array(
            z.object({
              name: z.string(),
              length: z.int(),
              mandatory: z.boolean(),
              isDate: z.boolean(),
              values: names.optional(),
            }),
          ),
        }),
      ),
      records: z.array(
        z.object({
          type: z.string(),
          kind: z.enum(KINDS),
          message: z.enum(MESSAGES),
          classes: names.optional(),
          slots: z.array(z.object({ segments: names, least: z.int(), most: z.int().optional() })),
        }),
      ),
      reasons: z.record(z.string(), z.record(z.string(), names)),
    }),
  },
  () => async () => ({
    segments: SEGMENTS.map(({ fields, ...segment }) => ({
      ...segment,
      fields: Object.entries(fields).map(([name, { length, mandatory, isDate = false, values }]) => ({
        ...{ name, length, mandatory, isDate, values: values?.slice() },
      })),
    })),
    records: RECORD_TYPES.map(({ slots, classes, ...record }) => ({
      ...record,
      classes: classes?.slice(),
      slots: slots
        .filter(({ isTolerated }) => !isTolerated)
        .map(({ segments, least, most }) => ({
          ...{ segments: segments.map(({ name }) => name), least, most: most === Infinity ? undefined : most },
        })),
    })),
    reasons: Object.fromEntries(KINDS.map((kind) => [kind, reasonsOf(kind, 'AUR')])),
  }),
);
