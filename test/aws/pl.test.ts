import { snapshotsArrive } from '../judges/pl-snapshot-suite.ts';
import { secondSite } from '../pl/suites/delivery.ts';
import { signatures } from '../pl/suites/packages.ts';
import { wholePort } from '../pl/suites/ports.ts';
import { rangesInShort } from '../pl/suites/ranges.ts';
import { polishHome } from './homes.ts';

for (const suite of [wholePort, signatures, secondSite, rangesInShort, snapshotsArrive]) suite(polishHome);
