import type { Access } from '../access.ts';
import type { Platform } from '../platform.ts';
import { sandboxSms, SMS_INBOX_AREA } from '../sandbox/sms-inbox.ts';
import { dueArea } from '../tasks/due-rows.ts';
import { smsCentreArea, type SmsCentre } from './centre.ts';
import { receiptArea } from './receipts.ts';
import { smppSms } from './smpp.ts';
import type { Sms } from './sms.ts';

/** What a worker needs to send a service's messages and collect their receipts. */
export const smsAccess = (service: string): Access => ({
  reads: [smsCentreArea(service)],
  writes: [SMS_INBOX_AREA, receiptArea(service), dueArea(service)],
  secrets: ['data-key'],
  sendsSms: true,
});

const noSmsCentre: Sms = { send: async () => ({ status: 'refused', cause: 'The hub has no SMS centre.' }) };

export function smsOf(platform: Platform, centre: SmsCentre | undefined): Sms {
  if (!centre) return platform.sandbox ? sandboxSms(platform) : noSmsCentre;
  if (centre.kind === 'smpp') return smppSms(platform.host, centre);
  const { countryCode, region, senderId } = centre;
  return {
    send: async (message) =>
      message.port === undefined
        ? platform.sns({ to: `+${countryCode}${message.to}`, text: message.text, region, senderId })
        : { status: 'refused', cause: 'Amazon SNS cannot send to a port.' },
  };
}
