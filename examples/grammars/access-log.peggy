// A web server's access log, in the common or the combined format of Apache and nginx.
//
//   203.0.113.9 - ada [10/Oct/2025:13:55:36 +0200] "GET /a.png HTTP/1.1" 200 2326 "-" "curl/8.5.0"

log = newline* @(@entry (newline+ / !.))*

entry
  = client:field " " field " " user:field " " time:time " " request:request " "
    status:status " " bytes:size referrer:(" " @quoted)? agent:(" " @quoted)?

field "a field" = $[^ \r\n]+

// It comes out in ISO 8601.
time
  = "[" day:$digit|2| "/" month:month "/" year:$digit|4| ":" clock:clock " " zone:zone "]"
    { return year + "-" + month + "-" + day + "T" + clock + zone; }
clock = $(digit|2|)|3, ":"|
zone  = hours:$([+-] digit|2|) minutes:$digit|2| { return hours + ":" + minutes; }
month "a month, such as Jan"
  = "Jan" { return "01"; } / "Feb" { return "02"; } / "Mar" { return "03"; } / "Apr" { return "04"; }
  / "May" { return "05"; } / "Jun" { return "06"; } / "Jul" { return "07"; } / "Aug" { return "08"; }
  / "Sep" { return "09"; } / "Oct" { return "10"; } / "Nov" { return "11"; } / "Dec" { return "12"; }

// A server logs whatever it was sent, which need not be HTTP.
request
  = '"' method:$[A-Z]+ " " target:$(escape / [^ "\\\r\n])+ " " protocol:$("HTTP/" [0-9.]+) '"'
    { return { type: "http", method, target, protocol }; }
  / line:quoted { return { type: "malformed", line }; }

status "a status" = [1-5] digit|2| { return parseInt(text(), 10); }
size "a size"     = digit+ { return parseInt(text(), 10); } / "-" { return null; }

// Escapes stay as the server wrote them.
quoted = '"' @$(escape / [^"\\\r\n])* '"'
escape = "\\" [^\r\n]

digit "a digit"      = [0-9]
newline "a line end" = "\r\n" / [\r\n]
