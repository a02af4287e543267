import { transfersAndCopies } from '../se/suites/database.ts';
import { wholePort } from '../se/suites/port.ts';
import { awsHome } from './aws-home.ts';

wholePort(awsHome);
transfersAndCopies(awsHome);
