# Types, of the source alone. The playground has its own project, with the browser's types.
source .ci/lib.sh

need_build
npx tsc --noEmit
npx tsc --noEmit --project src/playground
