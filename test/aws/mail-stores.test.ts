import { movingMail } from '../mail/stores/suite.ts';
import { alone } from '../support/alone.ts';
import { awsHome } from './aws-home.ts';

movingMail(alone(awsHome, 'mail'));
