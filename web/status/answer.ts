import { TEXTS, type Language, type Status } from './texts.ts';

/** Each state's colour, and how many of the four steps it has reached if it is on the way. */
const LOOKS: Record<Status['state'], readonly [tone: string, steps?: number]> = {
  QUEUED: ['info', 1],
  PORT_REQUESTED: ['info', 1],
  PORT_INDVAL_REQUESTED: ['info', 1],
  REJECT_PENDING: ['warning', 1],
  READY_TO_BE_SCHEDULED: ['info', 2],
  PORT_SCHEDULED: ['info', 3],
  PORTED: ['good', 4],
  PORT_REJECTED: ['bad'],
  CANCELLED: ['neutral'],
  TERMINATED: ['neutral'],
  REVERSAL_PENDING: ['warning'],
  REVERSAL_SCHEDULED: ['warning'],
  REVERSAL_REJECTED: ['neutral'],
  REVERSED: ['neutral'],
};

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const inWords = (instant: string, language: Language): string =>
  new Intl.DateTimeFormat(language === 'es' ? 'es-MX' : 'en-GB', {
    dateStyle: 'long',
    timeStyle: 'short',
    hourCycle: 'h23',
    timeZone: 'America/Mexico_City',
  }).format(new Date(instant));

function progress(reached: number, language: Language): HTMLElement {
  const { steps, progress: ariaLabel } = TEXTS[language];
  const items = steps.map((name, index) =>
    Object.assign(element('li', index < reached ? 'reached' : '', name), {
      ariaCurrent: index === reached - 1 ? 'step' : null,
    }),
  );
  return Object.assign(element('ol', 'steps', ...items), { ariaLabel });
}

export function cardOf({ number, state, at, reason, provider, overdue }: Status, language: Language): HTMLElement {
  const texts = TEXTS[language];
  const [[title, tell], [tone, reached]] = [texts.states[state], LOOKS[state]];
  const why = reason && (reason[language] ?? `${texts.code} ${reason.code}`);
  // A company's name or a reason may bring its own full stop.
  const sentence = overdue
    ? texts.overdue
    : tell({ at: inWords(at, language), reason: why, provider }).replace(/\.?$/, '.');
  return element(
    'section',
    `card stack ${tone}`,
    element('div', '', element('p', 'muted', number.replace(/^(\d\d)(\d{4})/, '$1 $2 ')), element('h2', '', title)),
    ...(reached ? [progress(reached, language)] : []),
    element('p', '', sentence),
    element('p', 'hint', texts.timeZone),
  );
}
