import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';

export const mexicoAlone = alone(embeddedHome, 'mx');
