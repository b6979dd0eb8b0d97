const LAST_INDEX = 2 ** 32 - 2;

/** Sets a key that a stranger may have chosen. */
export function assign(object: Record<string, unknown>, key: string, value: unknown): void {
  const first = key.charCodeAt(0);
  if (first >= 0x30 && first <= 0x39 && !(LAST_INDEX in object)) {
    // For the key "1000", V8 makes an array of over a thousand places. Once an object has had a huge index, it never does.
    object[LAST_INDEX] = 0;
    delete object[LAST_INDEX];
  }
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
