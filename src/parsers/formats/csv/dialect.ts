/** How a table is written. Signs are single characters, and "" where there is none. */
export interface Dialect {
  readonly delimiter: string;
  readonly quote: string;
  readonly escape: "double" | "backslash";
  /** The spaces dropped before a cell. With `all`, those after it go too. */
  readonly spaces: "none" | "one after a delimiter" | "all";
  /** A line that starts with it is passed over. */
  readonly comment: string;
}

export const RFC_4180: Dialect = { delimiter: ",", quote: '"', escape: "double", spaces: "none", comment: "" };

/** One sign cannot have two meanings. */
export const hasClash = ({ delimiter, quote, comment }: Dialect): boolean =>
  delimiter === quote || delimiter === comment || (comment !== "" && comment === quote);

export const QUOTES = { double: '"', single: "'", none: "" } as const;

const NAMED: Record<string, string> = { comma: ",", semicolon: ";", tab: "\t", pipe: "|", space: " " };
const NAMES = Object.fromEntries(Object.entries(NAMED).map(([name, sign]) => [sign, name]));

/** The delimiters that detection may choose, in the order that settles a tie. */
export const DETECTED = [",", ";", "\t", "|"];

/** The sign that a value of the `delimiter` option stands for. */
export const signOf = (delimiter: string): string => NAMED[delimiter] ?? delimiter;

/** The value of the `delimiter` option that stands for a sign. */
export const nameOf = (sign: string): string => NAMES[sign] ?? sign;

/** An option as it is written in a query string. */
export const asQuery = (option: "delimiter" | "comment", sign: string): string =>
  `${option}=${encodeURIComponent(option === "delimiter" ? nameOf(sign) : sign)}`;
