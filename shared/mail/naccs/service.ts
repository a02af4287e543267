import { Zone } from '../../platform/time/zone.ts';
import { MAIL } from '../service.ts';

/** The profile's name, and the service of its gateways' and its core's secrets. */
export const NACCS = 'naccs';
export const NACCS_AREA = `${MAIL}.naccs`;

export const JAPAN = new Zone('Asia/Tokyo');
export const JAPAN_OFFSET_MINUTES = 9 * 60;
