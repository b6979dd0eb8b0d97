// A semantic version, by the rules of semver.org 2.0.0.
//
//   1.4.0-rc.1+build.5

version
  = major:number "." minor:number "." patch:number
    prerelease:("-" @prerelease|1.., "."|)?
    build:("+" @identifier|1.., "."|)?
    // The line end that a file or `echo` leaves.
    [ \r\n]*
    { return { major, minor, patch, prerelease: prerelease ?? [], build: build ?? [] }; }

number "a number without leading zeros" = ("0" ![0-9] / [1-9] [0-9]*) { return parseInt(text(), 10); }

// With a letter or a hyphen in it, it is a word, and may begin with 0.
prerelease = &([0-9]* [a-zA-Z-]) @identifier / number

identifier "an identifier" = $[0-9a-zA-Z-]+
