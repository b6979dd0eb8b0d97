import { Allowance } from "../capacity/allowance.ts";
import { SettingError, type Settings } from "../settings.ts";
import { SpoolFile } from "./file.ts";

/** Unless it is given a size, the spool has room for this many of the largest uploads. */
const UPLOADS_AT_ONCE = 4;

/** The disk that bodies too large for memory share. */
export class Spool {
  readonly room: Allowance;
  readonly #folder: string;

  constructor({ maxUploadBytes = 0, maxSpoolBytes, spoolDir }: Settings) {
    const limit = maxUploadBytes && (maxSpoolBytes ?? UPLOADS_AT_ONCE * maxUploadBytes);
    this.room = new Allowance(limit, "the bodies on disk (MAX_SPOOL_BYTES)");
    this.#folder = spoolDir;
    try {
      // Better now than at the first large upload.
      if (limit > 0) this.discard(this.create());
    } catch (error) {
      throw new SettingError(`SPOOL_DIR cannot be written to: ${(error as Error).message}`);
    }
  }

  create(): SpoolFile {
    return new SpoolFile(this.#folder);
  }

  append(file: SpoolFile, bytes: Uint8Array): Promise<void> | undefined {
    this.room.take(bytes.length);
    return file.append(bytes);
  }

  /** The room comes back when the disk has it back. An error in closing a file that nobody will read means nothing. */
  discard(file: SpoolFile): void {
    const giveBack = (): void => {
      this.room.used -= file.size;
    };
    file.close().then(giveBack, giveBack);
  }
}
