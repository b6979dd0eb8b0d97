// Types for the part of the layout library that is used, since it ships none.
import { createRequire } from "node:module";

export interface Track {
  width: number;
}

interface Drawing {
  attrs: { x?: number; y?: number; width: number; height: number };
  format(padding: number): Drawing;
  toString(): string;
}

interface Library {
  ComplexDiagram(track: Track): Drawing;
  Terminal(text: string): Track;
  NonTerminal(text: string): Track;
  Comment(text: string): Track;
  Skip(): Track;
  Sequence(...tracks: Track[]): Track;
  Stack(...tracks: Track[]): Track;
  Choice(straight: number, ...tracks: Track[]): Track;
  Optional(track: Track): Track;
  OneOrMore(track: Track, wayBack?: Track): Track;
  Group(track: Track, label: string): Track;
}

export const railroad: Library = createRequire(import.meta.url)("@prantlf/railroad-diagrams").default;
