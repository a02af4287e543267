import { pinsBySmpp, pinsByVoice } from '../mx/suites/pin-delivery.ts';
import { pinsForReal } from '../mx/suites/pins.ts';
import { mexicanHome } from './homes.ts';

for (const suite of [pinsBySmpp, pinsByVoice, pinsForReal]) suite(mexicanHome);
