# Types, of the source alone.
source .ci/lib.sh

need_build
npx tsc --noEmit
