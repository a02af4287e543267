import { dailyNotices } from '../pt/suites/information.ts';
import { wholePorts } from '../pt/suites/ports.ts';
import { awsHome } from './aws-home.ts';

wholePorts(awsHome);
dailyNotices(awsHome);
