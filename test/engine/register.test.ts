import { embeddedHome } from '../support/embedded-home.ts';
import { registerSuite } from './register-suite.ts';

registerSuite(embeddedHome);
