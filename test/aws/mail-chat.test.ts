import { chatSuite } from '../mail/chat/suite.ts';
import { awsHome } from './aws-home.ts';

chatSuite(awsHome);
