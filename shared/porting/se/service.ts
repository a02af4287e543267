import { Zone } from '../../platform/time/zone.ts';

export const SE = 'se';

/** The standard names no time zone (section 11.5). */
export const zone = new Zone('Europe/Stockholm');
