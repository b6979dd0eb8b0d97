# The playground, in Chromium.
source .ci/lib.sh

need chromium
npm run test:browser
