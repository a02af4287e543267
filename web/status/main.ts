// Without React, since it is opened once, on a phone, often over a poor connection.
import { cardOf, element } from './answer.ts';
import { TEXTS, type Language, type Status } from './texts.ts';

const FIELDS = ['folio', 'number'] as const;
type Field = (typeof FIELDS)[number];
type Outcome = { status: Status } | { faults: Field[] } | { waitMinutes: number } | { notice: 'notFound' | 'failed' };

const TIME_OUT_MS = 30_000;

const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;
const input = (field: Field): HTMLInputElement => byId(field);
const form = document.forms[0]!;
const button = form.querySelector('button')!;

let language: Language = 'es';
let outcome: Outcome | undefined;

async function ask(): Promise<Outcome> {
  const response = await fetch('/mx/status', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ folio: input('folio').value, number: input('number').value }),
    signal: AbortSignal.timeout(TIME_OUT_MS),
  });
  if (response.ok) return { status: (await response.json()) as Status };
  if (response.status === 429) return { waitMinutes: Math.ceil(Number(response.headers.get('retry-after') ?? 1) / 60) };
  if (response.status !== 400) return { notice: response.status === 404 ? 'notFound' : 'failed' };
  const { errors } = (await response.json()) as { errors: { field: string }[] };
  return { faults: FIELDS.filter((name) => errors.some(({ field }) => field === name)) };
}

function answerOf(shown: Outcome): HTMLElement {
  const texts = TEXTS[language];
  if ('status' in shown) return cardOf(shown.status, language);
  if ('faults' in shown)
    return element('p', 'notice bad', shown.faults.map((field) => texts[`${field}Fault`]).join(' '));
  return element('p', 'notice warning', 'notice' in shown ? texts[shown.notice] : texts.tooMany(shown.waitMinutes));
}

function render(): void {
  const texts = TEXTS[language];
  document.documentElement.lang = language;
  document.title = texts.title;
  byId('language').lang = language === 'es' ? 'en' : 'es';
  for (const holder of document.querySelectorAll<HTMLElement>('[data-text]'))
    holder.textContent = texts[holder.dataset.text as 'title'];
  const faults = outcome && 'faults' in outcome ? outcome.faults : [];
  for (const field of FIELDS) input(field).setAttribute('aria-invalid', String(faults.includes(field)));
  byId('answer').replaceChildren(...(outcome ? [answerOf(outcome)] : []));
}

async function submit(): Promise<void> {
  button.setAttribute('aria-busy', 'true');
  outcome = undefined;
  render();
  outcome = await ask().catch((): Outcome => ({ notice: 'failed' }));
  button.removeAttribute('aria-busy');
  render();
  if ('faults' in outcome) input(outcome.faults[0]!).focus();
  else byId('answer').scrollIntoView({ block: 'nearest' });
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  if (!button.hasAttribute('aria-busy')) void submit();
});
byId('language').addEventListener('click', () => {
  language = language === 'es' ? 'en' : 'es';
  render();
});
render();
