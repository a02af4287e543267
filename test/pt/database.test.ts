import { portugalAlone } from './home.ts';
import { information } from './suites/information.ts';
import { nrnChanges } from './suites/nrn-changes.ts';
import { returns } from './suites/returns.ts';

for (const suite of [returns, nrnChanges, information]) suite(portugalAlone);
