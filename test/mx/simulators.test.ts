import { mexicoAlone } from './home.ts';
import { simulators } from './suites/simulators.ts';

simulators(mexicoAlone);
