import * as z from 'zod';
import { participantName, participantsOf } from '../reference/participants.ts';
import { ALGORITHMS } from './ecc.ts';
import { selectionSchema } from './numbers.ts';
import { UK } from './service.ts';

/** It leads each of the provider's transaction IDs, before a hyphen (section 7.8). */
export const providerCode = z.string().regex(/^[a-z0-9]{1,16}$/, 'must be 1 to 16 lower-case letters or digits');

/** What the administrator says of a communications provider. */
export const providerFields = {
  name: participantName,
  kind: z.literal('provider').default('provider'),
  sections: selectionSchema.default(['0']),
  algorithms: z
    .array(z.enum(ALGORITHMS))
    .min(1)
    .refine((names) => new Set(names).size === names.length, 'names an algorithm twice')
    .default(['0:SHA1', '0:SHA256'])
    .meta({ description: 'Its downloads have an ECC by each' }),
  answerRecords: z
    .int()
    .min(1)
    .max(5_000_000)
    .default(1_000_000)
    .meta({ description: 'Sections that would take an answer past so many records are omitted' }),
};

export const providerSchema = z.object({ code: providerCode, ...providerFields });
export type Provider = z.output<typeof providerSchema>;

export const {
  participantKey: providerKey,
  findParticipant: findProvider,
  listParticipants: listProviders,
} = participantsOf<Provider>(UK);
