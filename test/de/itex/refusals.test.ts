import { embeddedHome } from '../../support/embedded-home.ts';
import { fileErrors, recordErrors, resending } from './suites/refusals.ts';

for (const suite of [fileErrors, recordErrors, resending]) suite(embeddedHome);
