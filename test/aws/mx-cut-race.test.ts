import { cutRace } from '../mx/suites/cut-race.ts';
import { TUESDAY } from '../support/mexico.ts';
import { mexicanHome } from './homes.ts';

cutRace(mexicanHome, async (name, beforeWrite) => {
  const running = await mexicanHome.startHub({ clock: TUESDAY });
  running.calls.on('request', ({ signer, operation }, delay) => {
    if (signer === name && operation === 'dynamodb:TransactWriteItems') delay(beforeWrite());
  });
  return running;
});
