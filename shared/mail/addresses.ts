import * as z from 'zod';

// RFC 5321, 4.5.3.1.
const MAX_LENGTH = 254;
const DOMAIN = /^(?=.{1,253}$)[a-z\d]([a-z\d-]{0,61}[a-z\d])?(\.[a-z\d]([a-z\d-]{0,61}[a-z\d])?)*$/;
// Fewer characters than mail allows, since the address is also a login, a party's id and part of a route.
const LOCAL_PART = /^[a-z\d_][a-z\d._+='-]{0,63}$/;

export const domainOf = (address: string): string => address.slice(address.lastIndexOf('@') + 1).toLowerCase();

export const domainSchema = z.string().trim().toLowerCase().regex(DOMAIN, 'must be a domain, such as example.org');

/** @param address in lower case */
export const isMailboxAddress = (address: string): boolean =>
  address.length <= MAX_LENGTH &&
  address.includes('@') &&
  LOCAL_PART.test(address.slice(0, address.lastIndexOf('@'))) &&
  DOMAIN.test(domainOf(address));

/** A mailbox's address, which is the same in any case. */
export const mailboxAddress = z
  .string()
  .trim()
  .toLowerCase()
  .refine(
    isMailboxAddress,
    "must be an address such as ops@example.org, of letters, digits and . _ + = ' - before the @",
  );

/** Any address that can stand between the brackets of an SMTP command. */
export const isEnvelopeAddress = (address: string): boolean =>
  address.length <= MAX_LENGTH && /^([^\p{Cc}\s<>"]+|"[^\p{Cc}<>]*")@[^\p{Cc}\s<>@"]+$/u.test(address);
