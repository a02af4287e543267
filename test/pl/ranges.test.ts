import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { diagramOf } from '../../shared/porting/flow.ts';
import { sharingFlow } from '../../shared/porting/pl/ranges/flow.ts';
import { polandAlone } from './home.ts';
import { exchangeCodes } from './suites/ranges-codes.ts';
import { traffic } from './suites/ranges-traffic.ts';
import { agreements, decisions, rangesInShort } from './suites/ranges.ts';

for (const suite of [rangesInShort, agreements, exchangeCodes, decisions]) suite(polandAlone);
traffic();

it("the manual's diagram is the flow table's", async () =>
  expect(await readFile('docs/poland-ranges.md', 'utf8')).toContain(diagramOf(sharingFlow)));
