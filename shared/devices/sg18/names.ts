import { DAY, type Instant } from '../../platform/time/instant.ts';
import { DEVICES, type List } from '../service.ts';
import { dateOf, type Format } from './layouts.ts';

// The tree of section 7. The file store keeps it under the same names, so that a bucket's reader sees it too.

export const PRIVATE_FOLDER = `${DEVICES}/PRIVATE/`;
export const PUBLIC_FOLDER = `${DEVICES}/PUBLIC/`;

export const ABBREVIATION = /^[A-Z][A-Z\d]{3}$/;

export const uploadFolder = (abbreviation: string): string => `${PRIVATE_FOLDER}${abbreviation}/UPLOAD/`;
export const downloadFolder = (abbreviation: string): string => `${PRIVATE_FOLDER}${abbreviation}/DOWNLOAD/`;
export const fullFolder = (format: Format): string => `${PUBLIC_FOLDER}FULL/FORMAT${format}/`;

export const UPLOAD_NAME_RULE = 'An upload is named with 1 to 8 letters, digits, _ or -, and then .UPD.';

/** The name with its extension in capitals, or undefined if it is no upload's. */
export const uploadNamed = (name: string): string | undefined =>
  /^[\w-]{1,8}\.UPD$/i.test(name) ? `${name.slice(0, -3)}UPD` : undefined;

export const logNameOf = (upload: string): string => `${upload.slice(0, -3)}LOG`;

export const DOWNLOADS_A_DAY: Readonly<Record<Format, number>> = { 1: 9, 2: 99 };

/** Sections 7.3.2 and 7.3.3. */
export function downloadName(abbreviation: string, format: Format, at: Instant, sequence: number): string {
  const date = dateOf(at);
  if (format === 2) return `L${abbreviation}${date}${String(sequence).padStart(2, '0')}.LST`;
  const dayOfYear = Math.floor((at - Date.UTC(new Date(at).getUTCFullYear())) / DAY) + 1;
  return `L${date.slice(0, 2)}${String(dayOfYear).padStart(3, '0')}${sequence}.LST`;
}

/** Version 5, section 7.3.5. */
export const FULL_NAMES: Readonly<Record<List, string>> = { B: 'BLACK.FUL', G: 'GREY.FUL', W: 'WHITE.FUL' };
