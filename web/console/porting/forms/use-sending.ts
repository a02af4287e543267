import { useRef } from 'react';
import { ApiError, same, useAction, type Action, type Api } from '../../kit.ts';
import type { Draft, Letter, MessageForm, Verdict } from '../api.ts';
import { isConfirmation } from '../case/moves.ts';
import { useCountry } from '../country.tsx';
import { MOST } from '../messages/mailbox.tsx';
import { bodyOf, quotedFrom, type Entered } from './message-body.ts';

export interface Attempt {
  readonly entered: Entered;
  readonly dryRun: boolean;
}

export interface Subject {
  readonly type: string;
  /** The case, unless the message opens one or answers a letter. */
  readonly portId?: string;
  /** The message of the mailbox that it answers. */
  readonly letter?: Letter;
  readonly draft: Draft;
}

export const askDraft = (api: Api, type: string, query: { portId?: string; number?: string }): Promise<Draft> =>
  api.call<Draft>('get', '/{country}/messages/{type}/draft', { path: { type }, query });

/** Takes a broadcast that has been confirmed out of the mailbox, with its reminders. */
async function clearConfirmed(api: Api, form: MessageForm, { portId, letter }: Subject): Promise<void> {
  const { messages } = await api.get('/{country}/mailbox', { query: { limit: MOST } });
  const isSame = (other: Letter): boolean =>
    letter ? same(quotedFrom(other, form), quotedFrom(letter, form)) : other.portId === portId;
  const ids = messages.filter((one) => form.answers?.includes(one.messageId) && isSame(one)).map(({ id }) => id);
  if (ids.length > 0) await api.post('/{country}/mailbox/ack', { body: { ids } });
}

/**
 * Sends a message with the hub's time of that moment. Its ids are kept until the hub has judged it: if an answer is lost,
 * sending again then repeats the message, and opens no second case.
 */
export function useSending(subject: Subject, onAccepted: (verdict: Verdict) => void): Action<Attempt, Verdict> {
  const [{ profile }, { type, portId, letter, draft }] = [useCountry(), subject];
  const form = profile.forms[type]!;
  const unjudged = useRef<Draft['values']>(undefined);

  return useAction(
    async (api, { entered, dryRun }: Attempt) => {
      // The case may have moved on, even by this very message. The hub's verdict says which.
      const { values } = await askDraft(api, type, { portId }).catch((error: unknown) => {
        if (error instanceof ApiError && error.status === 409) return draft;
        throw error;
      });
      const given = { ...values, ...unjudged.current };
      const body = { ...(await bodyOf(type, entered, given, profile)), ...quotedFrom(letter, form) };
      if (dryRun) return api.call<Verdict>('post', `/{country}/messages/${type}/dry-run`, { body });
      const isId = (name: string): boolean => form.fields.some((one) => one.name === name && one.kind === 'case-id');
      unjudged.current = Object.fromEntries(Object.entries(given).filter(([name]) => isId(name)));
      const verdict = await api.call<Verdict>('post', `/{country}/messages/${type}`, { body });
      unjudged.current = undefined;
      // The message stands even if this fails, and the broadcast can then be removed by hand.
      if (verdict.verdict === 'accepted' && isConfirmation(profile, type))
        await clearConfirmed(api, form, subject).catch(() => undefined);
      return verdict;
    },
    (verdict, { dryRun }) => dryRun || verdict.verdict === 'refused' || onAccepted(verdict),
  );
}
