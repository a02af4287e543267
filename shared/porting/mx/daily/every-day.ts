import { everyDay } from '../../every-day.ts';
import { MX, zone } from '../service.ts';

export const { nextDayAt, dayAfter, firstRunKey, startChain } = everyDay(MX, zone);
