import { alone } from '../support/alone.ts';
import { embeddedHome } from '../support/embedded-home.ts';

export const polandAlone = alone(embeddedHome, 'pl');
