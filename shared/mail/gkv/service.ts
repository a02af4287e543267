import { Zone } from '../../platform/time/zone.ts';
import { MAIL } from '../service.ts';

/** The profile's name, and the service of its points' and its senders' secrets. */
export const GKV = 'gkv';
export const GKV_AREA = `${MAIL}.gkv`;

export const GERMANY = new Zone('Europe/Berlin');
