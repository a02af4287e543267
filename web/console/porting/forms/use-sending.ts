import { useRef } from 'react';
import { ApiError, useAction, type Action, type Api } from '../../kit.ts';
import type { Draft, Verdict } from '../api.ts';
import { useCountry } from '../country.tsx';
import { bodyOf, type Entered } from './message-body.ts';

export interface Attempt {
  readonly entered: Entered;
  readonly dryRun: boolean;
}

export const askDraft = (api: Api, type: string, query: { portId?: string; number?: string }): Promise<Draft> =>
  api.call<Draft>('get', '/{country}/messages/{type}/draft', { path: { type }, query });

/**
 * Sends a message with the hub's time of that moment. Its id is kept until the hub has judged it: if an answer is lost,
 * sending again then repeats the message, and opens no second case.
 */
export function useSending(
  { type, portId, draft }: { type: string; portId?: string; draft: Draft },
  onAccepted: (verdict: Verdict) => void,
): Action<Attempt, Verdict> {
  const { profile } = useCountry();
  const idField = profile.forms[type]!.fields.find(({ kind }) => kind === 'case-id')!.name;
  const unjudged = useRef<string>(undefined);

  return useAction(
    async (api, { entered, dryRun }: Attempt) => {
      // The case may have moved on, even by this very message. The hub's verdict says which.
      const { values } = await askDraft(api, type, { portId }).catch((error: unknown) => {
        if (error instanceof ApiError && error.status === 409) return draft;
        throw error;
      });
      const id = unjudged.current ?? values[idField]!;
      const body = await bodyOf(type, entered, { ...values, [idField]: id }, profile);
      if (dryRun) return api.call<Verdict>('post', `/{country}/messages/${type}/dry-run`, { body });
      unjudged.current = id;
      const verdict = await api.call<Verdict>('post', `/{country}/messages/${type}`, { body });
      unjudged.current = undefined;
      return verdict;
    },
    (verdict, { dryRun }) => dryRun || verdict.verdict === 'refused' || onAccepted(verdict),
  );
}
