import { devicesArea } from './devices/area.ts';
import { handsetsArea } from './handsets/area.ts';
import { portingArea } from './porting/area.ts';
import type { Area } from './shell/area.ts';

/** In the menu's order. A user starts on the first entry that is theirs. */
export const AREAS: readonly Area[] = [portingArea, devicesArea, handsetsArea];
