import { regulatorsReport } from '../mx/suites/report.ts';
import { rollUp } from '../mx/suites/roll-up.ts';
import { mexicanHome } from './homes.ts';

for (const suite of [regulatorsReport, rollUp]) suite(mexicanHome);
