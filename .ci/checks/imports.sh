# The direction of imports.
source .ci/lib.sh

need_build
node .ci/imports.js
