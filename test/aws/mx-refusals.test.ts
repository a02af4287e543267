import { refusals } from '../mx/suites/refusals.ts';
import { mexicanHome } from './homes.ts';

refusals(mexicanHome);
