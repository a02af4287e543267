import type { AnswerOf } from '../../client/client.ts';
import { facts, paragraphs, relative, table } from './print.ts';

const SHOWN_RANGES = 20;

function rangesText(ranges: readonly { from: string; to: string; code?: string }[] | undefined): string | undefined {
  if (!ranges?.length) return undefined;
  const shown = ranges
    .slice(0, SHOWN_RANGES)
    .map(({ from, to, code }) => (from === to ? from : `${from}-${to}`) + (code ? ` (${code})` : ''));
  return (
    shown.join(', ') + (ranges.length > SHOWN_RANGES ? `, and ${ranges.length - SHOWN_RANGES} more in --json` : '')
  );
}

function rollText(asked: readonly { party: string; at?: string }[]): string {
  const missing = asked.filter(({ at }) => !at).map(({ party }) => party);
  return `${asked.length - missing.length} of ${asked.length}${missing.length > 0 ? `, not ${missing.join(' ')}` : ''}`;
}

export function caseText(shown: AnswerOf<'GET /mx/ports/{PortID}'>, now: string): string {
  const { rejection, reversal } = shown;
  const dated = (at: string): string => `${at}, ${relative(at, now)}`;
  return paragraphs(
    facts({
      PortID: shown.portId,
      Process: shown.process,
      State: shown.state,
      Awaits: shown.awaits,
      Folio: shown.folioId,
      Parties: Object.entries(shown.parties)
        .map((pair) => pair.join(' '))
        .join(', '),
      Numbers: rangesText(shown.numbers),
      Execution: shown.executionDate,
      ...Object.fromEntries(Object.entries(shown.deadlines).map(([timer, at]) => [`Deadline ${timer}`, dated(at)])),
      'Overdue since': shown.overdueSince && dated(shown.overdueSince),
      Rejection: rejection?.code,
      'Rejected numbers': rangesText(rejection?.ranges),
      "Donor's comments": rejection?.comments,
      Reversal: reversal?.origin,
      'Reversed numbers': rangesText(reversal?.numbers),
      "Reversal's comments": reversal?.comments,
      ...Object.fromEntries(
        Object.entries(shown.confirmations ?? {}).map(([type, asked]) => [`Confirmed by ${type}`, rollText(asked)]),
      ),
      Related: shown.related?.join(', '),
      Flags: shown.flags?.join('; '),
      Documents: shown.attachments?.map(({ name }) => name).join(', '),
    }),
    table(shown.history, {
      at: (step) => step.at,
      event: (step) => step.event,
      by: (step) => step.by,
      state: (step) => step.state,
      sent: (step) => step.sent.map(({ messageId, to }) => `${messageId} to ${to.join(' ')}`).join(', '),
    }),
  );
}
