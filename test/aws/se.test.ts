import { transfersAndCopies } from '../se/suites/database.ts';
import { wholePort } from '../se/suites/port.ts';
import { swedishHome } from './homes.ts';

wholePort(swedishHome);
transfersAndCopies(swedishHome);
