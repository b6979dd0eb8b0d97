// A web server's access log, in the common or the combined format of Apache and nginx.
//
//   203.0.113.9 - ada [10/Oct/2025:13:55:36 +0200] "GET /a.png HTTP/1.1" 200 2326 "-" "curl/8.5.0"

log = newline* @(@entry (newline+ / !.))*

entry
  = client:field " " field " " user:field " " time:time " " request:request " "
    status:status " " bytes:size referrer:(" " @quoted)? agent:(" " @quoted)?

field "a field" = $[^ \r\n]+

time  = "[" day:$digit|2| "/" month:month "/" year:$digit|4| ":" clock:clock " " zone:zone "]"
clock = $(digit|2|)|3, ":"|
zone  = $([+-] digit|4|)
month "a month, such as Jan"
  = "Jan" / "Feb" / "Mar" / "Apr" / "May" / "Jun" / "Jul" / "Aug" / "Sep" / "Oct" / "Nov" / "Dec"

// A server logs whatever it was sent, which need not be HTTP.
request
  = '"' method:$[A-Z]+ " " target:$(escape / [^ "\\\r\n])+ " " protocol:$("HTTP/" [0-9.]+) '"'
  / malformed:quoted

status "a status" = $([1-5] digit|2|)
size "a size"     = $digit+ / "-"

// Escapes stay as the server wrote them.
quoted = '"' @$(escape / [^"\\\r\n])* '"'
escape = "\\" [^\r\n]

digit "a digit"      = [0-9]
newline "a line end" = "\r\n" / [\r\n]
