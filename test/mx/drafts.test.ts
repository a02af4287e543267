import { embeddedHome } from '../support/embedded-home.ts';
import { drafts } from './suites/drafts.ts';

drafts(embeddedHome);
