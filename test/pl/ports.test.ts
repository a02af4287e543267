import { polandAlone } from './home.ts';
import { closings } from './suites/closings.ts';
import { refusals } from './suites/codes.ts';
import { changes, ports } from './suites/ports.ts';

for (const suite of [ports, changes, refusals, closings]) suite(polandAlone);
