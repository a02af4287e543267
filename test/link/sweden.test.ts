import { embeddedHome } from '../support/embedded-home.ts';
import { swedishTransports } from './sweden-suite.ts';

swedishTransports(embeddedHome);
