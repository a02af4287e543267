import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';

export const swedishHome = alone(embeddedHome, 'se');
