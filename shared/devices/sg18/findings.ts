import type { Edition } from '../service.ts';

// Tables 12 and 13. The messages are wire text.

/** An error or a notice. A record's message gets its line's number when the log is written. */
export interface Finding {
  readonly code: string;
  readonly message: string;
}

const finding = (code: string, message: string): Finding => ({ code, message });

export const fatal = {
  headerSyntax: finding('0004', 'Syntax error in file header record'),
  headerInvalid: finding('0004', 'Information in header record is invalid'),
  trailerSyntax: finding('0005', 'Syntax error in file trailer record'),
  trailerInvalid: finding('0005', 'Information in trailer record is invalid'),
  noHeader: finding('0006', 'File header record not found'),
  noTrailer: finding('0007', 'File trailer record not found'),
  unopened: (name: string): Finding => finding('0008', `Unable to open file ${name}`),
  otherOrganisation: finding('0014', 'Organisation ID in header record is invalid'),
  noRecords: finding('0018', 'No information in transfer file'),
  tooMany: (edition: Edition): Finding =>
    finding('0020', `Too many records in ${edition === 7 ? 'Upload File' : 'UPD file'}`),
};

export const error = {
  exists: finding('0001', 'Record already exists'),
  notOwn: (edition: Edition): Finding =>
    finding('0002', `Record owned by another ${edition === 7 ? 'Contributor' : 'CNO'}, remove request ignored`),
  notFound: finding('0003', 'Record not found on database'),
  negativeRange: finding('0009', 'Negative IMEI range defined'),
  tooShort: (field: string): Finding => finding('0009', `Field too short on field ${field}`),
  reason: finding('0010', 'Invalid reason'),
  characters: (field: string): Finding => finding('0011', `Invalid characters on field ${field}`),
  invalid: (field: string): Finding => finding('0012', `Invalid ${field}`),
  tooLong: (field: string): Finding => finding('0012', `Field too long on field ${field}`),
  missing: (field: string): Finding => finding('0013', `Field missing on field ${field}`),
  notDigits: (field: string): Finding => finding('0016', `Invalid ${field.replace(' ', '_')}`),
  mismatch: (reason: string): Finding =>
    finding('0017', `Reason code mismatch. Cannot remove IMEI from list with reason code ${reason}`),
};

export const notice = {
  suspected: finding('0100', 'Suspected duplicate'),
  known: finding('0101', 'Known duplicate'),
};

/** A notice goes with a record that was applied. */
export const isNotice = ({ code }: Finding): boolean => code >= notice.suspected.code;
