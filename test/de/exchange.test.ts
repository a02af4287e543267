import { embeddedHome } from '../support/embedded-home.ts';
import { deadPeer, fetching } from './suites/fetching.ts';
import { publishing } from './suites/publishing.ts';
import { scenarios } from './suites/scenarios.ts';

for (const suite of [scenarios, publishing, fetching, deadPeer]) suite(embeddedHome);
