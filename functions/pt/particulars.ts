import { MINUTE } from '../../shared/platform/time/instant.ts';
import type { Reference } from '../../shared/porting/pt/reference.ts';
import { numbersOf, type PtCase } from '../../shared/porting/pt/rules/case.ts';
import type { Particulars } from '../porting/definition.ts';

const OVERRUNS: Readonly<Record<string, string>> = {
  T2: 'The recipient did not send every part within T2.',
  T3: 'The holder did not answer within T3.',
  T6: 'The holder did not confirm the cancellation within T6.',
  T14: 'The update went out at T14, with no word that the work was done.',
  T16: 'The holder reported the termination after T16.',
};

export function particularsOf(current: PtCase, { settings }: Reference): Particulars {
  const { flow, state, data } = current;
  const { request, terms, cancellation, updates } = data;
  return {
    numbers: numbersOf(current),
    folioId: terms.NumeroOrdemPrestador,
    request,
    executionDate: data.effectiveAt,
    limits: {
      T17: state === 'QUARANTINE' || state === 'SUSPENDED' ? data.cancelBy : undefined,
      T6: flow === 'port' && state === 'CANCELLING' ? cancellation!.at + settings.T6 * MINUTE : undefined,
    },
    rejection: terms.CodigoErro
      ? { code: terms.CodigoErro, comments: terms.Observacoes || terms.DescricaoErro }
      : undefined,
    confirmations: {
      ...(updates && { [flow === 'notice' ? '015' : '011']: updates.call }),
      ...(cancellation && { '013': cancellation.call }),
    },
    related: data.parts,
    flags: data.overrun?.map((timer) => OVERRUNS[timer]!),
  };
}
