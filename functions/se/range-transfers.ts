import * as z from 'zod';
import { jsonRoute } from '../../shared/platform/http/json-route.ts';
import { badField } from '../../shared/platform/http/problem.ts';
import { commitStaffAction } from '../../shared/platform/staff-action.ts';
import { retryOnConflict } from '../../shared/platform/store/retry.ts';
import { put, unchanged } from '../../shared/platform/store/store.ts';
import { instantSchema } from '../../shared/platform/time/instant.ts';
import { overlap, isReversed } from '../../shared/porting/number-ranges.ts';
import { loadReference } from '../../shared/porting/se/reference.ts';
import { planAt } from '../../shared/porting/se/register/holding.ts';
import {
  blocksOver,
  rangeHolderOf,
  transfersIn,
  transfersKey,
  type Transfer,
} from '../../shared/porting/se/register/transfers.ts';
import { SE, zone } from '../../shared/porting/se/service.ts';
import { directoryNumber, operatorId } from '../../shared/porting/se/wire/fields.ts';
import { partyOrAdmin } from '../porting/routes/audience.ts';

// The numbering authority's notice of a transfer has no message (section 6.9.2), so the administrator enters it.

/** They share one row, which every rule reads. */
const MAX_TRANSFERS = 2000;

const asked = { from: directoryNumber, to: directoryNumber, newHolder: operatorId };
const transferSchema = z.object({ ...asked, oldHolder: operatorId, at: z.string() });
const viewOf = (transfer: Transfer): z.input<typeof transferSchema> => ({ ...transfer, at: zone.iso(transfer.at) });

const enter = jsonRoute(
  {
    key: `POST /${SE}/range-transfers`,
    summary: 'Gives a range to another operator from an instant on',
    who: 'admin',
    body: z.strictObject({ ...asked, at: instantSchema }),
    answer: transferSchema,
  },
  (platform) =>
    ({ caller, body }) =>
      retryOnConflict(async () => {
        const [row, now] = await Promise.all([platform.store.get(transfersKey), platform.clock.now()]);
        const [reference, plan] = await Promise.all([loadReference(platform), planAt(platform, now)]);
        const earlier = row?.data ?? [];
        if (isReversed(body)) throw badField('to', 'must be as long as from, and not below it');
        if (body.at <= now || body.at % 1000 !== 0) throw badField('at', 'must be a whole second in the future');
        if (reference.participants.get(body.newHolder)?.kind !== 'PTO')
          throw badField('newHolder', 'must be an operator');
        if (earlier.some((one) => one.at > now && overlap(one, body)))
          throw badField('from', 'begins a range that is already being transferred', 409);
        if (earlier.length >= MAX_TRANSFERS)
          throw badField('from', `cannot be added to ${MAX_TRANSFERS} transfers`, 409);
        const oldHolder = rangeHolderOf(blocksOver(plan, reference, body, now), body);
        if (!oldHolder) throw badField('from', 'must begin a range that the plan gives to one operator');
        if (oldHolder === body.newHolder) throw badField('newHolder', 'holds the range already');

        const transfer = { ...body, oldHolder };
        const all = [...earlier, transfer].sort((a, b) => a.at - b.at);
        await commitStaffAction(platform, SE, caller, 'transfer-range', viewOf(transfer), [
          put(transfersKey, all, unchanged(row)),
        ]);
        return viewOf(transfer);
      }),
);

const list = jsonRoute(
  {
    key: `GET /${SE}/range-transfers`,
    summary: 'Every range transfer, the earliest first',
    who: partyOrAdmin(SE),
    also: ['regulator'],
    answer: z.object({ transfers: z.array(transferSchema) }),
  },
  (platform) => async () => ({ transfers: transfersIn(await loadReference(platform)).map(viewOf) }),
);

export const transferRoutes = [enter, list];
