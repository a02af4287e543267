import type { SNSClient, SNSServiceException } from '@aws-sdk/client-sns';
import type { Sns } from '../sms/sms.ts';

const requestHandler = { connectionTimeout: 3000, socketTimeout: 10_000 };

/** The errors that are about the message. Any other, such as throttling or a missing grant, may pass or be mended. */
const FINAL = /^(InvalidParameter|ParameterValueInvalid|Validation)/;

/** Publishes straight to a telephone number. SNS gives no receipt by this route. */
export function snsSms(): Sns {
  const clients = new Map<string | undefined, SNSClient>();
  return async ({ to, text, region, senderId }) => {
    // The embedded home has no other use for the SDK.
    const { SNSClient, PublishCommand } = await (await import('./sdk.ts')).loadSns();
    const attribute = (StringValue: string) => ({ DataType: 'String', StringValue });
    try {
      // The sender counts the tries, so the SDK makes none of its own.
      const client = clients.get(region) ?? new SNSClient({ region, requestHandler, maxAttempts: 1 });
      clients.set(region, client);
      const MessageAttributes = {
        'AWS.SNS.SMS.SMSType': attribute('Transactional'),
        ...(senderId && { 'AWS.SNS.SMS.SenderID': attribute(senderId) }),
      };
      await client.send(new PublishCommand({ PhoneNumber: to, Message: text, MessageAttributes }));
      return { status: 'accepted' };
    } catch (error) {
      // An answer's own text can quote the request, so only its name is kept.
      const { name, code, message, $metadata } = error as Partial<SNSServiceException> & NodeJS.ErrnoException;
      const cause = `Amazon SNS failed: ${code ?? ($metadata?.httpStatusCode ? name : message)}.`;
      return { status: FINAL.test(name) ? 'refused' : 'deferred', cause };
    }
  };
}
