import type { Instant } from '../../../platform/time/instant.ts';
import { addDays } from '../../../platform/time/zone.ts';
import type { Decision, Refusal } from '../../profile.ts';
import { because } from '../codes.ts';
import type { Settings } from '../reference.ts';
import { kindOf, WARSAW } from '../service.ts';
import { dayIn } from '../times.ts';
import { hasAttorney, type Message } from './case.ts';
import { connectionFault, hostFault, roleFault, routingFault } from './checks.ts';
import { Move } from './move.ts';
import { busyFault, givesWay, kindFault, openClosed, ownerFault, typeOf, type OpeningFacts } from './number.ts';

const START = 'case-pending-activation-date';

/** E03. The checks after 115 go in order of their codes. */
export function requestPort(message: Message, facts: OpeningFacts, now: Instant): Decision {
  const { fields } = message;
  const { reference, rivals } = facts;
  const { settings } = reference;
  const [recipient, donor] = [fields.recipient!, fields.donor!];
  const displaces = hasAttorney(fields) && rivals.every(givesWay);
  const lastDay = addDays(dayIn(fields['event-date']), settings.caseDays);
  const refusal =
    roleFault(message) ??
    partiesFault(message) ??
    hostFault(message, reference) ??
    ownerFault(donor, facts) ??
    (reference.participants.get(donor)?.isExempt ? because('DONOR_EXEMPT', 'donor') : undefined) ??
    (settings.excludedPrefixes.some((digits) => fields.dirnum.startsWith(digits))
      ? because('NUMBER_EXCLUDED', 'dirnum')
      : undefined) ??
    busyFault(recipient, displaces ? [] : rivals) ??
    startFault(message, settings) ??
    modeFault(message) ??
    routingFault(fields['routing-number']!, reference) ??
    (settings.excludedTypes.includes(typeOf(facts)!) ? because('TYPE_EXCLUDED', 'dirnum') : undefined) ??
    (dayIn(fields[START]!) > lastDay ? because('TOO_FAR', START, `The last day is ${lastDay}.`) : undefined) ??
    kindFault(message, facts) ??
    connectionFault(fields, reference);
  if (refusal) return openClosed(message, refusal, facts, now);

  const numberType = typeOf(facts)!;
  const move = Move.open(message, { recipient, donor }, { kind: kindOf(numberType), numberType }, facts, now);
  return {
    ...move.pass('RECEIVED_E03', 'E03', fields, [donor]).decision(),
    writes: facts.pins,
    signals: rivals.map(({ id }) => ({ caseId: id, name: 'DISPLACE' })),
  };
}

function partiesFault({ fields }: Message): Refusal | undefined {
  if (fields['verification-type'] !== '1')
    return because('MISMATCH', 'verification-type', 'Only the donor verifies: send 1.');
  return fields.donor === fields.recipient && fields.operation !== 'TRANSFORMATION'
    ? because('MISMATCH', 'donor', 'Only a TRANSFORMATION may have the recipient as its donor.')
    : undefined;
}

function startFault({ fields, arrivedAt }: Message, { startDays }: Settings): Refusal | undefined {
  const day = dayIn(fields[START]!);
  if (day < WARSAW.dayOf(arrivedAt)) return because('BAD_START', START, 'It has passed.');
  const latest = addDays(dayIn(fields['event-date']), startDays);
  return fields['porting-mode'] !== 'DAY' && day > latest
    ? because('BAD_START', START, `In mode ${fields['porting-mode']}, the last day is ${latest}.`)
    : undefined;
}

function modeFault({ fields }: Message): Refusal | undefined {
  const isDay = fields['porting-mode'] === 'DAY';
  if (fields['process-type'] === '2' && !isDay) return because('BAD_MODE', 'porting-mode');
  return isDay && !hasAttorney(fields) ? because('BAD_MODE', 'attorney') : undefined;
}
