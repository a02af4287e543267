import { describe } from 'vitest';
import { embeddedHome } from '../../support/embedded-home.ts';
import { sharedStage, SPDC_ALONE } from '../support/stage.ts';
import { everySuite } from './suites.ts';
import { oddRequests } from './suites/odd-requests.ts';
import { requests } from './suites/requests.ts';
import { withoutProof } from './suites/without-proof.ts';

const stage = sharedStage(embeddedHome, { services: SPDC_ALONE });
everySuite(stage);
describe('requests', () => requests(stage));
describe('odd requests', () => oddRequests(stage));
describe('random steps without proof', () => withoutProof(stage));
