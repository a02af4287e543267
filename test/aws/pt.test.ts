import { services } from '../pt/home.ts';
import { dailyNotices } from '../pt/suites/information.ts';
import { wholePorts } from '../pt/suites/ports.ts';
import { awsHome } from './aws-home.ts';

// A port takes ten days of the clock, and each would run every other service's daily jobs too.
const portugalAlone = { ...awsHome, startHub: (options) => awsHome.startHub({ ...options, services }) };

wholePorts(portugalAlone);
dailyNotices(portugalAlone);
