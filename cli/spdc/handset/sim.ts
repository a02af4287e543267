import { autsOf, f2, f3, f4, sqnOfAutn, type SimSecrets, type Vector } from '../../../shared/spdc/aka/milenage.ts';
import { HandsetError } from './handset-error.ts';

export type SimAnswer = Vector | { auts: Buffer };

/** A USIM in software. It accepts any SQN above the highest that it has seen. */
export class Sim {
  readonly #secrets: SimSecrets;
  readonly #memory: { sqn: number };

  constructor(secrets: SimSecrets, memory: { sqn: number }) {
    this.#secrets = secrets;
    this.#memory = memory;
  }

  /** TS 33.102, 6.3.3. */
  authenticate(rand: Buffer, autn: Buffer): SimAnswer {
    const secrets = this.#secrets;
    const sqn = sqnOfAutn(secrets, rand, autn);
    if (sqn === undefined) {
      throw new HandsetError("The SIM rejects the challenge: the server's K or OPc for it is not this one.");
    }
    if (sqn <= this.#memory.sqn) return { auts: autsOf(secrets, this.#memory.sqn, rand) };
    this.#memory.sqn = sqn;
    return { rand, autn, xres: f2(secrets, rand), ck: f3(secrets, rand), ik: f4(secrets, rand) };
  }
}
