# The playground, in Chromium.
source .ci/lib.sh

need chromium
TAP_REPORTER=tap npm run test:browser
