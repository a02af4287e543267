import { STATUS_CODES } from 'node:http';
import { HandsetError } from './handset-error.ts';
import { headerOf, type Answer } from './network.ts';

function meaningOf(answer: Answer, hasSentPassword: boolean): string {
  if (hasSentPassword && [401, 511].includes(answer.status)) return 'the password is wrong or has expired';
  switch (answer.status) {
    case 400:
      return 'the request is malformed';
    case 401:
      return "it does not accept the handset's credentials";
    case 403:
      return 'it does not serve this subscriber or this client, or it needs the number';
    case 406:
      return `it supports only the versions ${headerOf(answer, 'supported-versions') ?? 'that it does not name'}`;
    case 409:
      return "the device's name is taken";
    case 503:
      return `it is busy (Retry-After: ${headerOf(answer, 'retry-after') ?? 'absent'})`;
    case 511:
      return 'it could not authenticate the user';
    default:
      return STATUS_CODES[answer.status] ?? 'that is no status of HTTP';
  }
}

/** Says what a status means in this protocol (sections 2.4.3 and 2.6.3). */
export const refusalOf = (host: string, answer: Answer, hasSentPassword: boolean): HandsetError =>
  new HandsetError(`${host} answered ${answer.status}: ${meaningOf(answer, hasSentPassword)}.`, answer.status);
