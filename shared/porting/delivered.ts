import { randomUUID } from 'node:crypto';
import type { Access } from '../platform/access.ts';
import { acknowledge, caseOfLetter, outboxArea, type Mailbox } from '../platform/outbox.ts';
import type { Platform } from '../platform/platform.ts';
import { ABSENT } from '../platform/store/store.ts';
import { dueArea, schedule } from '../platform/tasks/due-rows.ts';
import { SIGNAL } from './commit.ts';
import type { Delivery, Signal } from './profile.ts';

export const deliveredAccess = (service: string): Access => ({
  writes: [outboxArea(service)],
  appends: [dueArea(service)],
});

/** Takes messages out of a mailbox. The same write tells each case that asked to hear of it. */
export const markDelivered = (platform: Platform, mailbox: Mailbox, ids: readonly string[]): Promise<number> =>
  acknowledge(platform, mailbox, ids, async (letters) => {
    const { service, party } = mailbox;
    const signals = letters.flatMap(({ key, data: { signal: name, type } }): Signal[] =>
      name ? [{ caseId: caseOfLetter(key.sk), name, input: { party, type } satisfies Delivery }] : [],
    );
    if (signals.length === 0) return undefined;
    const id = `${signals[0]!.caseId}#${randomUUID()}`;
    const at = await platform.clock.now();
    return { ...schedule({ service, lane: 'hub', at, kind: SIGNAL, id }, signals), expect: ABSENT };
  });
