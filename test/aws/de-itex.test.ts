import { portAndReply } from '../de/itex/suites/dialogues.ts';
import { recordErrors } from '../de/itex/suites/refusals.ts';
import { oneNode } from '../de/itex/support.ts';
import { awsHome } from './aws-home.ts';

portAndReply(awsHome, oneNode, 'two operators on one node');
recordErrors(awsHome);
