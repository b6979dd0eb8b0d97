// A search query: words, "phrases", field:value, -negation, OR and parentheses.
//
//   (tag:urgent OR size:>10) -"first draft"

query = _ @alternatives _

// OR binds less tightly than standing side by side.
alternatives = any:terms|1.., gap "OR" gap|
terms        = all:term|1.., gap|

term
  = "-" not:term
  / "(" _ @alternatives _ ")"
  / field:word ":" is:comparison? value:(phrase / word)
  / phrase:phrase
  / word:word

comparison "a comparison" = "<=" / ">=" / "<" / ">"

phrase = '"' @$[^"]* '"'

word "a word" = !("OR" !letter) @$([\p{L}\p{N}_] letter*)
letter        = [\p{L}\p{M}\p{N}_.'*-]

gap "a space" = [ \t\r\n]+
_             = [ \t\r\n]*
