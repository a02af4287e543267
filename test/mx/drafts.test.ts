import { mexicoAlone } from './home.ts';
import { drafts } from './suites/drafts.ts';

drafts(mexicoAlone);
