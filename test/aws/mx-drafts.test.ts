import { drafts } from '../mx/suites/drafts.ts';
import { awsHome } from './aws-home.ts';

drafts(awsHome);
