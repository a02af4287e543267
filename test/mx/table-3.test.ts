import { mexicoAlone } from './home.ts';
import { table3 } from './suites/table-3.ts';

table3(mexicoAlone);
