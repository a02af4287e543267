import { embeddedHome } from '../support/embedded-home.ts';
import { ledgerSuite } from './ledger-suite.ts';

ledgerSuite(embeddedHome);
