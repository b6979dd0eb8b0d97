# Lint and format, tests included.
source .ci/lib.sh

need_build
npx biome ci --colors=off .
