import type { Settings } from "../settings.ts";
import { Allowance } from "./allowance.ts";
import { Slabs } from "./slabs.ts";

/** The memory that requests hold. Replies are counted apart, so that slow readers cannot crowd out bodies. */
export class Memory {
  readonly bodies: Allowance;
  readonly replies: Allowance;
  readonly slabs = new Slabs();

  constructor({ maxInflightBytes, maxReplyBytes }: Settings) {
    this.bodies = new Allowance(maxInflightBytes, "the bodies in flight (MAX_INFLIGHT_BYTES)");
    this.replies = new Allowance(maxInflightBytes + maxReplyBytes, "the replies that wait to be read");
  }
}
