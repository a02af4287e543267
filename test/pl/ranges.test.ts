import { polandAlone } from './home.ts';
import { exchangeCodes } from './suites/ranges-codes.ts';
import { traffic } from './suites/ranges-traffic.ts';
import { agreements, decisions, rangesInShort } from './suites/ranges.ts';

for (const suite of [rangesInShort, agreements, exchangeCodes, decisions]) suite(polandAlone);
traffic();
