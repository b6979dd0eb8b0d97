# The tests. In a fresh clone this comes first, and so shows that `npm test` installs and builds by itself.
source .ci/lib.sh

npm test
