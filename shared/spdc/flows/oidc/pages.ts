import { escapeXml } from '../../../platform/xml/write-xml.ts';
import { inLanguage } from '../../wire/negotiation.ts';
import type { Reply } from '../../wire/reply.ts';

/** What the authorisation endpoint shows a user (section 2.8.3.4). Each form posts to its own page. */

const WORDS = {
  en: {
    language: 'en',
    title: 'Set up this device',
    number: 'Your phone number, with its country code',
    badNumber: 'That number cannot be used here. Check it, and its country code.',
    password: 'The code that we sent you by SMS',
    badPassword: 'That is not the code. Try again.',
    next: 'Continue',
    consent: 'Allow this device to use your services?',
    yes: 'Allow',
    no: 'Do not allow',
  },
  es: {
    language: 'es',
    title: 'Configura este dispositivo',
    number: 'Tu número de teléfono, con el código de país',
    badNumber: 'Ese número no se puede usar aquí. Revísalo, junto con el código de país.',
    password: 'El código que te enviamos por SMS',
    badPassword: 'Ese no es el código. Inténtalo de nuevo.',
    next: 'Continuar',
    consent: '¿Permites que este dispositivo use tus servicios?',
    yes: 'Permitir',
    no: 'No permitir',
  },
};
type Words = typeof WORDS.en;

const STYLE =
  'body{font:1.1rem/1.5 system-ui,sans-serif;max-width:26rem;margin:2rem auto;padding:0 1rem}' +
  'input,button{font:inherit;box-sizing:border-box;width:100%;padding:.6rem;margin:.4rem 0}[role=alert]{color:#b00020}';

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'",
  'referrer-policy': 'no-referrer',
};

function page(languages: string | undefined, why: string, formOf: (words: Words) => string): Reply {
  const words = inLanguage(WORDS, languages)!;
  const body = `<!doctype html>
<html lang="${words.language}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${words.title}</title><style>${STYLE}</style></head>
<body><main><h1>${words.title}</h1>
<form method="post">${formOf(words)}</form>
</main></body></html>
`;
  return { status: 200, outcome: 'page', why, headers: HEADERS, body };
}

const field = (label: string, attributes: string, next: string, alert?: string): string =>
  `${alert ? `<p role="alert">${alert}</p>` : ''}<label>${label}<input ${attributes} required autofocus></label><button>${next}</button>`;

/** @param fault why the last entry was refused, for the trace */
export const numberPage = (languages?: string, fault?: string): Reply =>
  page(languages, fault ?? 'The user was asked for a number.', ({ number, next, badNumber }) =>
    field(number, 'name="msisdn" type="tel" autocomplete="tel"', next, fault && badNumber),
  );

export const passwordPage = (languages?: string, fault?: string): Reply =>
  page(languages, fault ?? 'The user was asked for the password in a visible SMS.', ({ password, next, badPassword }) =>
    field(password, 'name="otp" inputmode="numeric" autocomplete="one-time-code"', next, fault && badPassword),
  );

export const consentPage = (languages: string | undefined, device: string): Reply =>
  page(
    languages,
    'The user was asked for consent.',
    ({ consent, yes, no }) =>
      `<p>${consent}</p><p><strong>${escapeXml(device)}</strong></p>` +
      `<button name="consent" value="yes">${yes}</button><button name="consent" value="no">${no}</button>`,
  );
