import * as z from 'zod';
import type { Store } from '../../platform/store/store.ts';
import { participantName, participantsOf } from '../reference/participants.ts';
import { DE, operatorCode } from './service.ts';

export const operatorFields = {
  name: participantName,
  kind: z.enum(['hosted', 'remote']).meta({ description: 'Whether this node exchanges files in its name' }),
};

export const operatorSchema = z.object({ code: operatorCode, ...operatorFields });
export type Operator = z.output<typeof operatorSchema>;

export const {
  participantKey: operatorKey,
  findParticipant: findOperator,
  listParticipants: listOperators,
} = participantsOf<Operator>(DE);

export const isHosted = async (store: Store, code: string): Promise<boolean> =>
  (await findOperator(store, code))?.kind === 'hosted';
