import { embeddedHome } from '../support/embedded-home.ts';
import { rangeRegisterSuite } from './range-register-suite.ts';
import { registerSuite } from './register-suite.ts';

registerSuite(embeddedHome);
rangeRegisterSuite(embeddedHome);
