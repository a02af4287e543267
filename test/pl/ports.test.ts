import { polandAlone } from './home.ts';
import { changes, ports } from './suites/ports.ts';

for (const suite of [ports, changes]) suite(polandAlone);
