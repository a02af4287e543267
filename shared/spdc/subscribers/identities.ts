/** The names of TS 23.003 that a subscriber goes by. */

export const isImsi = (id: string): boolean => /^\d{6,15}$/.test(id);

/** The digits of a number in E.164, however it was typed, as +44 (0)20 too. A query turns an unescaped `+` into a space. */
export function readMsisdn(text: string): string | undefined {
  const digits = text.replace(/^\s*tel:|\(0\)|[\s().-]/gi, '').replace(/^(\+|00)/, '');
  return /^[1-9]\d{5,14}$/.test(digits) ? digits : undefined;
}

// Most countries' numbers are no longer than this without their code, and longer with it.
const NATIONAL_DIGITS = 10;

/** It is short, and has no `+`, `00`, or space in a query's place of the `+`. */
export const mayBeNational = (text: string): boolean =>
  !/\+|^ \d|^\D*00/.test(text) && (readMsisdn(text)?.length ?? Infinity) <= NATIONAL_DIGITS;

/** RCC.14 compares SIP URIs without regard to case. */
export function readSipUri(text: string): string | undefined {
  const uri = text.trim().toLowerCase();
  if (!/^(sips?:)?[!-9;-?A-~]{1,120}@[!-?A-~]{1,120}$/.test(uri)) return undefined;
  return /^sips?:/.test(uri) ? uri : `sip:${uri}`;
}

export interface HomeNetwork {
  readonly mcc: string;
  readonly mnc: string;
}

// An IMSI does not say how long its MNC is. Most networks of these countries use three digits, and most others two.
const THREE_DIGIT_MNC = /^(302|31[0-6]|334|338|34[2468]|35[2468]|36[056]|376|405|708|722|732|750)/;

export const homeNetworkOf = (imsi: string, mncDigits: 2 | 3 | null): HomeNetwork => ({
  mcc: imsi.slice(0, 3),
  mnc: imsi.slice(3, 3 + (mncDigits ?? (THREE_DIGIT_MNC.test(imsi) ? 3 : 2))),
});

export const homeDomainOf = ({ mcc, mnc }: HomeNetwork): string =>
  `ims.mnc${mnc.padStart(3, '0')}.mcc${mcc}.3gppnetwork.org`;

/** The IMSI in a private identity that was derived from it. */
export const imsiOfImpi = (impi: string): string | undefined =>
  /^(\d{6,15})@ims\.mnc\d{3}\.mcc\d{3}\.3gppnetwork\.org$/i.exec(impi)?.[1];

/** The IMSI in a permanent EAP identity. The first digit names the method, and only 0 is AKA. */
export const imsiOfEapId = (identity: string): string | undefined => /^\d(\d{6,15})(@[!-~]+)?$/.exec(identity)?.[1];
