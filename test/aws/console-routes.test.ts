import { lists } from '../mx/suites/lists.ts';
import { publicStatus } from '../mx/suites/status.ts';
import { staff } from '../staff/suite.ts';
import { awsHome } from './aws-home.ts';
import { mexicanHome } from './homes.ts';

staff(awsHome);
lists(mexicanHome);
publicStatus(mexicanHome);
