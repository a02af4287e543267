import { embeddedHome } from '../../support/embedded-home.ts';
import { fileErrors, notifications, ownReplies, recordErrors, resending } from './suites/refusals.ts';

for (const suite of [fileErrors, recordErrors, ownReplies, notifications, resending]) suite(embeddedHome);
