import { table3 } from '../mx/suites/table-3.ts';
import { mexicanHome } from './homes.ts';

table3(mexicanHome);
