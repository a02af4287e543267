import * as z from 'zod';
import { jsonRoute } from '../../../shared/platform/http/json-route.ts';
import type { Route } from '../../../shared/platform/http/route.ts';
import { loadDossier } from '../../../shared/porting/case.ts';
import type { Outcome } from '../../../shared/porting/mx/intake.ts';
import { MX } from '../../../shared/porting/mx/service.ts';
import { remarkAt } from '../../../shared/porting/mx/simulators/moves.ts';
import type { StandIn } from '../../../shared/porting/mx/simulators/stand-in.ts';
import { PORT_KINDS, startPort } from '../../../shared/porting/mx/simulators/start-port.ts';
import {
  listOf,
  MAX_NUMBERS,
  ORIGINS,
  participantCode,
  phoneNumber,
  portId,
} from '../../../shared/porting/mx/wire/fields.ts';
import { single, type NumberRange } from '../../../shared/porting/number-ranges.ts';
import { standInOf } from '../stand-in.ts';
import { verdictOf, verdictSchema } from '../verdict.ts';
import { codeParams, knownParticipant } from './simulators.ts';

const verdict = verdictSchema.extend({ pinRequestId: z.string().optional() });
export type OrderVerdict = z.output<typeof verdict>;

const numbers = z
  .array(
    z.union(
      [phoneNumber, z.strictObject({ from: phoneNumber, to: phoneNumber })],
      'must be a number of 10 digits, or {from, to}',
    ),
  )
  .min(1)
  .max(MAX_NUMBERS);

const rangesIn = (given: z.output<typeof numbers>): NumberRange[] =>
  given.map((one) => (typeof one === 'string' ? single(one) : one));

/** A route that starts a process in a participant's name, whether or not its later turns are simulated. */
const order = <B extends z.ZodType>(
  name: string,
  summary: string,
  body: B,
  carryOut: (standIn: StandIn, code: string, body: z.output<B>) => Promise<Outcome & { pinRequestId?: string }>,
): Route =>
  jsonRoute(
    {
      key: `POST /sandbox/mx/participants/{code}/${name}`,
      summary,
      who: 'admin',
      params: codeParams,
      body,
      answer: verdict,
    },
    (platform) =>
      async (request): Promise<OrderVerdict> => {
        const { code } = await knownParticipant(platform, request.params.code);
        const outcome = await carryOut(standInOf(platform), code, request.body as z.output<B>);
        return { ...(await verdictOf(platform, outcome)), pinRequestId: outcome.pinRequestId };
      },
  );

const port = order(
  'ports',
  'Sends a 1001 as this recipient, with the PIN or the documents that it needs',
  z.strictObject({ kind: z.enum(PORT_KINDS).default('person'), numbers, rcr: participantCode.optional() }),
  (standIn, code, body) => startPort(standIn, code, { ...body, numbers: rangesIn(body.numbers) }),
);

/** Section 4.3.1. */
const REVERSAL_DOCUMENTS = { agreement: '', order: 'M', donor: 'EIN' } as const;

const reversal = order(
  'reversals',
  'Sends a 4001 as this donor, with the documents that its origin needs',
  z.strictObject({
    portId,
    origin: z.enum(['agreement', 'order', 'donor']).default('agreement'),
    numbers: numbers.optional(),
  }),
  async (standIn, sender, body) => {
    const { history } = await loadDossier(standIn.platform, MX, body.portId);
    const fields = {
      PortID: body.portId,
      OriginOfReq: ORIGINS[body.origin],
      Comments: remarkAt(history.length),
      ...(body.numbers && listOf(rangesIn(body.numbers))),
    };
    return standIn.send({ sender, type: '4001', fields, documents: REVERSAL_DOCUMENTS[body.origin] });
  },
);

const association = order(
  'associations',
  'Sends an 8101 as this provider',
  z.strictObject({ cr: participantCode }),
  async (standIn, IDA, { cr: CR }) =>
    standIn.send({ sender: IDA, type: '8101', fields: { PortID: await standIn.newPortId(IDA), IDA, CR } }),
);

const disassociation = order(
  'disassociations',
  'Sends an 8201 as this network',
  z.strictObject({ ida: participantCode }),
  async (standIn, CR, { ida: IDA }) =>
    standIn.send({ sender: CR, type: '8201', fields: { PortID: await standIn.newPortId(CR), IDA, CR } }),
);

export const orderRoutes = [port, reversal, association, disassociation];
