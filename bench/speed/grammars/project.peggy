// A property list, as in an Xcode project. Every token takes the white space on both of its sides.
document   = _ @dictionary _
dictionary = open @(@word equals @value semicolon)* close
list       = _ "(" _ @value|.., comma| comma? _ ")" _
value      = dictionary / list / word
word       = quoted / $[A-Za-z0-9_./$]+
quoted     = '"' @$("\\" . / !'"' .)* '"'
open       = _ "{" _
close      = _ "}" _
equals     = _ "=" _
semicolon  = _ ";" _
comma      = _ "," _
_          = ([ \t\r\n] / "/*" (!"*/" .)* "*/")*
