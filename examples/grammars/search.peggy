// A search query: words, "phrases", field:value, -negation, OR and parentheses.
//
//   (tag:urgent OR size:>10) -"first draft"

query = _ @either _

// One rule for each level of precedence. OR binds less tightly than standing side by side.
either = left:either gap "OR" gap right:both { return { type: "or", left, right }; } / both
both   = left:both gap right:term { return { type: "and", left, right }; } / term

term
  = "-" term:term { return { type: "not", term }; }
  / "(" _ @either _ ")"
  / field:word ":" op:comparison? value:(number / phrase / word)
    { return { type: "field", field: field.toLowerCase(), op: op ?? "=", value }; }
  / value:phrase { return { type: "phrase", value }; }
  / value:word { return { type: "word", value }; }

comparison "a comparison" = "<=" / ">=" / "<" / ">"

number "a number" = [0-9]+ ("." [0-9]+)? !letter { return Number(text()); }

// A backslash lets a phrase hold a quote.
phrase = '"' parts:($[^"\\]+ / "\\" @.)* '"' { return parts.join(""); }

word "a word" = !("OR" !letter) @$([\p{L}\p{N}_] letter*)
letter        = [\p{L}\p{M}\p{N}_.'*-]

gap "a space" = [ \t\r\n]+
_             = [ \t\r\n]*
