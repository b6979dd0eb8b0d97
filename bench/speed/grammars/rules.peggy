// A rule language whose actions build a typed tree, with alternatives that begin alike.
rules  = _ @(@rule _)*
rule   = "when"i _ tests:test|1.., _ "and"i _| _ "then"i _ action:call _ ";" { return { tests, action }; }
test   = field:path _ "in"i _ "[" _ values:value|.., _ "," _| _ "]" { return { type: "in", field, values }; }
       / field:path _ op:$("<=" / ">=" / "!=" / [<=>]) _ value:value { return { type: "compare", op, field, value }; }
       / call
call   = name:name _ "(" _ args:value|.., _ "," _| _ ")" { return { type: "call", name, args }; }
value  = call / number / text / path
path   = head:name tail:("." @name)* { return [head, ...tail]; }
number = "-"? [0-9]+ ("." [0-9]+)? { return Number(text()); }
text   = "'" parts:("''" { return "'"; } / $[^']+)* "'" { return parts.join(""); }
name   = $([a-z_]i [a-z0-9_]i*)
_      = ([ \t\r\n] / "#" [^\n]*)*
