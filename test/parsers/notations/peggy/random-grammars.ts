import { encode } from "../../../../src/core/index.ts";

/** A small generator with a seed: the same grammars on every run. */
export function randomOf(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  const pick = (items) => items[below(items.length)];
  return { below, pick, some: (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make) };
}

const TERMINALS =
  String.raw`"a" "b" 'ab' "aB"i "é" "\x61" "" "(" ")" "," . [ab] [^a] [a-b]i [^\u0042]i [\p{Lu}] [\P{L}é] [,-] [] [0-9] [0-9]`
    .split(" ")
    .concat('" "', "[ \\t]");
const COUNTS = ["2", "1..", "..", "..2", "1..3", " 2 .. ", "..20", "17..40"];
const LITERALS = ['"x"', "'é\\n\"'", '""', "1", "-2.5", "true", "false", "null"];

// Labels are marked for each reader: we take them as they are, and Peggy needs an action to make the same object.
const [OPEN, CLOSE] = ["«", "»"];
export const forUs = (source) => source.replace(/«.*?»/g, "");
export const forPeggy = (source) => source.replaceAll(OPEN, "").replaceAll(CLOSE, "");

/** Three rules. `code` is "none", "described", "left-recursive" (and described), or "trusted", whose actions show their place, their labels and their order. */
export function randomGrammar({ below, pick, some }, code) {
  let count = 0;

  function primary(depth, scope) {
    const roll = below(depth < 2 ? 17 : 14);
    if (roll < 12) return pick(TERMINALS);
    if (roll < 14) return pick(["s", "p", "q"]);
    return roll < 16 ? `(${choice(depth + 1, scope)})` : `("(" @(${choice(depth + 1, scope)}) ")")`;
  }

  function element(depth, scope) {
    const item = primary(depth, scope);
    const roll = below(11);
    const suffixed =
      roll < 6
        ? item
        : roll < 10
          ? item + pick(["?", "*", "+", `|${pick(COUNTS)}|`])
          : `(${item}|${pick(COUNTS)}, ${primary(depth, scope)}|)`;
    return pick(["", "", "", "", "", "", "$", "$", "&", "!"]) + suffixed;
  }

  /** Mostly of the right kind for its place, since the others are refused at load. */
  function typed(kind, depth, scope) {
    const item = primary(depth, scope);
    if (kind === "text") return pick([`$${item}`, `$${item}+`, pick(TERMINALS), item]);
    if (kind === "digits") return pick(["$[0-9]+", "[0-9]", '$([0-9] "5"?)']);
    if (kind === "hex") return pick(["$[0-9ab]|4|", "$[0-9ab]|1..3|"]);
    if (kind === "texts") return pick([`${pick(TERMINALS)}*`, `($${item})|1..3, ","|`, `("a"? ${item})`, '("a" @.)*']);
    if (kind === "list") return pick([`${item}*`, `${item}|..2|`, `(${item} "b")`]);
    if (kind === "pairs") return `(@[ab0-9] @${item})*`;
    return kind === "optional" ? `${item}?` : element(depth, scope);
  }

  function describedSequence(depth, self = "") {
    let first = self;
    const elements = some(0, 1, () => element(depth, []));
    const label = (kind) => {
      const name = `x${count++}`;
      if (first && first === self && ["any", "text", "list"].includes(kind)) {
        first = `${name}:${self}`;
        return name;
      }
      elements.splice(below(elements.length + 1), 0, `${name}:${typed(kind, depth, [])}`);
      return name;
    };
    const text = (level) =>
      pick(
        [
          () => label("text"),
          () => "text()",
          () => pick(LITERALS.slice(0, 3)),
          () => `${label("texts")}.join("")`,
          () => `(${label("optional")} ?? "none")`,
          () => `String.${pick(["fromCharCode", "fromCodePoint"])}(parseInt(${label("hex")}, 16))`,
          () => `(${text(level + 1)} + ${text(level + 1)})`,
          () => `${text(level + 1)}.${pick(["toLowerCase", "toUpperCase"])}()`,
          () => `[${text(level + 1)}, ...${label("texts")}].join("")`,
        ].slice(0, level < 2 ? 9 : 6),
      )();
    const value = (level) =>
      pick(
        [
          () => label("any"),
          () => pick(LITERALS),
          () => text(level + 1),
          () => `${label(pick(["any", "optional"]))} ?? ${pick([...LITERALS, "[]", "{ a: [1] }"])}`,
          () => pick(["Number(_)", "parseFloat(_)", "parseInt(_, 10)"]).replace("_", label("digits")),
          () => `Object.fromEntries(${label("pairs")})`,
          () => `[${some(0, 3, () => (below(3) ? value(level + 1) : `...${label("list")}`))}]`,
          () => `{ ${some(0, 3, (_, index) => (below(3) ? `"k ${index}": ${value(level + 1)}` : label("any")))} }`,
        ].slice(0, level < 2 ? 8 : 6),
      )();
    const returned = value(0);
    return `${first} ${elements.join(" ") || pick(TERMINALS)} { return ${returned}; }`;
  }

  function sequence(depth, outer) {
    const hasAction = code !== "none" && below(2) === 0;
    if (hasAction && code === "described") return describedSequence(depth);
    const scope = [...outer];
    const marks = [];
    const elements = some(1, 3, () => {
      const item = element(depth, scope);
      const mark = pick(hasAction ? ["", "x"] : ["", "", "", "", "", "x", "x", "@", "@x"]).replace("x", `x${count++}:`);
      if (mark.endsWith(":")) scope.push(mark.replace(/[@:]/g, ""));
      marks.push(mark);
      return mark + item;
    }).join(" ");
    if (hasAction) return `${elements} { return { at: range(), text: text(), turn: next(), ${scope} }; }`;
    const labels = scope.slice(outer.length);
    const isObject = code !== "trusted" && labels.length > 0 && !marks.some((mark) => mark.startsWith("@"));
    return isObject ? `${elements} ${OPEN}{ return { ${labels} } }${CLOSE}` : elements;
  }

  const choice = (depth, scope) => some(1, 3, () => sequence(depth, scope)).join(" / ");
  if (code === "left-recursive") {
    const alternatives = [...some(1, 3, () => describedSequence(1, "s")), describedSequence(1)];
    return `${pick(["", "all = (@s ';')*\n"])}s = ${alternatives.join(" / ")}\np = "a"\nq = [0-9]+`;
  }
  const rules = ["s", "p", "q"].map((name) => `${name}${pick(["", "", "", ' "a thing"'])} = ${choice(0, [])}`);
  return (code === "trusted" ? "{ let turns = 0; const next = () => turns++; }\n" : "") + rules.join("\n");
}

export const randomInput = ({ pick, some }) => some(0, 7, () => pick([..."aaabbAB(), é105"])).join("");

export const offsetOf = (text, index) => encode(text.slice(0, index)).length;
