import { adminArea } from './admin/area.ts';
import { countryArea } from './country/area.ts';
import { germanArea } from './de/area.ts';
import { itexArea } from './de/itex/area.ts';
import { devicesArea } from './devices/area.ts';
import { handsetsArea } from './handsets/area.ts';
import { mailArea } from './mail/area.ts';
import { portingArea } from './porting/area.ts';
import { reportArea } from './report/area.ts';
import { sandboxAreas } from './sandbox/area.ts';
import type { Area } from './shell/area.ts';
import { ukArea } from './uk/area.ts';

/** In the menu's order. A user starts on the first entry that is theirs. */
export const AREAS: readonly Area[] = [
  portingArea,
  reportArea,
  countryArea,
  ukArea,
  germanArea,
  itexArea,
  devicesArea,
  handsetsArea,
  mailArea,
  adminArea,
  ...sandboxAreas,
];
