// Queries, with each level of precedence written so that plain backtracking doubles its work.
script     = _ @(@select _ ";" _)*
select     = "select"i _ @or|1.., _ "," _| _ "from"i _ @name @(_ "where"i _ @or)?
or         = @and _ @"or"i !letter _ @or / and
and        = @comparison _ @"and"i !letter _ @and / comparison
comparison = @sum _ @$("<>" / [<=>]) _ @sum / sum
sum        = @primary _ @[+*-] _ @sum / primary
primary    = "(" _ @select _ ")" / "(" _ @or _ ")" / $[0-9]+ / "'" @$[^']* "'" / name
name       = $(!(("select"i / "from"i / "where"i / "and"i / "or"i) !letter) letter+)
letter     = [a-z_]i
_          = [ \t\r\n]*
