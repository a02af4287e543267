import { mexicoAlone } from './home.ts';
import { regulatorsReport } from './suites/report.ts';
import { rollUp } from './suites/roll-up.ts';

regulatorsReport(mexicoAlone);
rollUp(mexicoAlone);
