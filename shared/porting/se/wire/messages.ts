import * as z from 'zod';
import {
  contactNumber,
  directoryNumber,
  messageId,
  operatorId,
  orderNumber,
  priority,
  rejectCauses,
  result,
  text,
  timestamp,
  version,
  yesOrNo,
} from './fields.ts';

// The tables of section 10. A field's place in its object is its place in the frame.

const optional = text.optional();

/** Table 10.2, after the flag and the type. */
const label = {
  sender: operatorId,
  receiver: operatorId,
  timestamp,
  messageId,
  firstNumber: directoryNumber,
  lastNumber: directoryNumber,
  version,
  previousTimestamp: timestamp,
};

/** For a message that can be about no number. */
const looseLabel = { ...label, firstNumber: directoryNumber.optional(), lastNumber: directoryNumber.optional() };

const contact = {
  contactDepartment: text,
  contactPerson: optional,
  contactPhone: contactNumber,
  contactFax: contactNumber,
};

const subscriber = {
  subscriberId: text,
  subscriberName: text,
  subscriberAddress: text,
  subscriberPostalCode: text,
  subscriberCity: text,
};

/** Table 10.5. */
const order = {
  ...label,
  portingId: text,
  ...subscriber,
  ...contact,
  contactRequested: text,
  contactEmail: optional,
  portingTime: timestamp,
  cutOffTime: timestamp.optional(),
  retainSubscription: yesOrNo,
  retainDirectoryInformation: yesOrNo,
  priority,
  totalOrderNumber: orderNumber,
  sequenceOrderNumber: orderNumber,
  recipientServiceProvider: operatorId,
  recipientNetwork: operatorId,
};

/** Table 10.6. */
const orderAnswer = {
  ...label,
  oppositeMessageId: messageId,
  result,
  rejectCauses: rejectCauses.optional(),
  portingId: text,
  portingTime: timestamp,
  cutOffTime: timestamp,
  ...contact,
  contactEmail: optional,
  contactRequested: text,
};

/** Tables 10.8, 10.10 and 10.14. */
const acknowledgement = { ...label, oppositeMessageId: messageId, portingId: text };

const routing = { portingId: text, portingTime: timestamp, donorNetwork: operatorId, recipientNetwork: operatorId };

/** Table 10.13. */
const referenceData = {
  ...label,
  ...routing,
  geographicalInformation: optional,
  additionalChargingInformation: optional,
  serviceInformation: optional,
  specialPointOfInterconnection: optional,
  pricePerMinute: optional,
  pricePerCall: optional,
  priceCode: optional,
};

const message = <S extends z.ZodRawShape>(title: string, shape: S) => ({ title, body: z.strictObject(shape) });

export const MESSAGES = {
  A1: message('Porting inquiry', {
    ...label,
    subscriberId: text,
    subscriberName: text,
    subscriberAddress: optional,
    subscriberPostalCode: optional,
    subscriberCity: optional,
    ...contact,
    contactEmail: optional,
    contactRequested: text,
    portingTime: timestamp,
  }),
  A2: message('Porting inquiry answer', {
    ...label,
    oppositeMessageId: messageId,
    result,
    rejectCauses: rejectCauses.optional(),
    ...contact,
    contactEmail: optional,
    contactRequested: text,
  }),
  B1: message('Porting order request', order),
  B2: message('Porting order request answer', orderAnswer),
  C1: message('Porting order change request', order),
  C2: message('Porting order change request acknowledgement', orderAnswer),
  C3: message('Porting order cancellation request', {
    ...label,
    portingId: text,
    totalOrderNumber: orderNumber,
    sequenceOrderNumber: orderNumber,
  }),
  C4: message('Porting order cancellation request acknowledgement', acknowledgement),
  D1: message('Porting order reject', { ...label, portingId: text, rejectCauses, ...contact, contactEmail: optional }),
  D2: message('Porting order reject acknowledgement', acknowledgement),
  K1: message('Recipient porting notification', {
    ...label,
    portingId: text,
    portingTime: timestamp,
    donorNetwork: operatorId,
    result,
    specialPointOfInterconnection: optional,
    subscriberName: text,
    subscriberAddress: text,
    geographicalInformation: text,
    pricePerMinute: optional,
    pricePerCall: optional,
    priceCode: optional,
    serviceInformation: optional,
    recipientServiceProvider: operatorId,
    recipientNetwork: operatorId,
  }),
  K2: message('Donor porting notification', {
    ...label,
    portingId: text,
    portingTime: timestamp,
    result,
    subscriberName: optional,
    subscriberAddress: optional,
    geographicalInformation: optional,
    donorServiceProvider: operatorId,
    donorNetwork: operatorId,
    recipientServiceProvider: operatorId,
    recipientNetwork: operatorId,
  }),
  K3: message('New reference data notification', referenceData),
  K4: message('New reference data notification acknowledgement', acknowledgement),
  K6: message('ESE notification', {
    ...label,
    ...routing,
    subscriberName: optional,
    subscriberAddress: optional,
    geographicalInformation: optional,
  }),
  K9: message('Directory provider notification', {
    ...label,
    ...subscriber,
    contactDepartment: text,
    contactPerson: optional,
    contactPhone: contactNumber,
    contactEmail: optional,
    portingTime: timestamp,
    retainDirectoryInformation: yesOrNo,
  }),
  L1: message('Porting charging notification', {
    ...label,
    portingId: text,
    invoiceDate: timestamp,
    priority,
    additionalChargingInformation: text,
  }),
  L2: message('Porting notification acknowledgement', { ...label, portingId: text }),
  L3: message('Porting notification rejection', { ...label, portingId: text, cause: text }),
  L4: message('Porting notification request', { ...label, portingId: text, cause: text }),
  P2: message('Reference data change request acknowledgement', { ...label, portingId: text }),
  P3: message('Reference data control request', { ...looseLabel, portingId: optional }),
  P4: message('Reference data control request acknowledgement', {
    ...referenceData,
    terminationTime: timestamp.optional(),
    vacancyEndTime: timestamp.optional(),
  }),
  P5: message('Ported number change', {
    ...label,
    disableTime: timestamp,
    firstNewNumber: directoryNumber,
    lastNewNumber: directoryNumber,
    enableTime: timestamp,
  }),
  P10: message('Reference data backup request', { ...looseLabel, startTime: timestamp.optional() }),
  P11: message('Reference data backup request acknowledgement', { ...looseLabel, startTime: timestamp.optional() }),
  Q1: message('Ported number disconnect', {
    ...label,
    disconnectTime: timestamp,
    vacancyEndTime: timestamp,
    retainNumber: yesOrNo,
  }),
  Q2: message('Reference data remove request', { ...label, terminationTime: timestamp, cause: text }),
  Q3: message('Reference data remove request acknowledgement', { ...label, oppositeMessageId: messageId }),
  Q4: message('Reference data remove notification', { ...label, portingId: text, cause: text }),
  Q5: message('Reference data remove notification acknowledgement', {
    ...label,
    oppositeMessageId: messageId,
    cause: text,
  }),
  // It must be able to name a message whose id was the fault.
  Z1: message('Missing or incorrect data', { ...looseLabel, oppositeMessageId: text, cause: text }),
};

export type MessageType = keyof typeof MESSAGES;
export type Fields<T extends MessageType> = z.output<(typeof MESSAGES)[T]['body']>;
export type Message<T extends MessageType = MessageType> = { [K in T]: { readonly type: K } & Fields<K> }[T];
export type Label = z.output<z.ZodObject<typeof looseLabel>>;

export const MESSAGE_TYPES = Object.keys(MESSAGES) as MessageType[];

export const isMessageType = (type: string): type is MessageType => Object.hasOwn(MESSAGES, type);

export const LABEL_NAMES = Object.keys(label);

/** Each type's fields, in the frame's order. */
export const FIELD_NAMES = Object.fromEntries(
  MESSAGE_TYPES.map((type) => [type, Object.keys(MESSAGES[type].body.shape)]),
) as Record<MessageType, string[]>;
