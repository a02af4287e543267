import { mexicoAlone } from './home.ts';
import { refusals } from './suites/refusals.ts';

refusals(mexicoAlone);
