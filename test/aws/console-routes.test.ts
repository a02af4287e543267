import { lists } from '../mx/suites/lists.ts';
import { publicStatus } from '../mx/suites/status.ts';
import { staff } from '../staff/suite.ts';
import { mexicanHome, mexicoAndDevices } from './homes.ts';

staff(mexicoAndDevices);
lists(mexicanHome);
publicStatus(mexicanHome);
