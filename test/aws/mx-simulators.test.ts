import { simulators } from '../mx/suites/simulators.ts';
import { mexicanHome } from './homes.ts';

simulators(mexicanHome);
