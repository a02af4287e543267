import { dailyNotices } from '../pt/suites/information.ts';
import { wholePorts } from '../pt/suites/ports.ts';
import { portugueseHome } from './homes.ts';

wholePorts(portugueseHome);
dailyNotices(portugueseHome);
