# Lint and format of all code, tests included. Markdown is left out, since Biome would pad its tables.
source .ci/lib.sh

need_build
git ls-files -z ':!*.md' | xargs -0 npx biome ci --colors=off --files-ignore-unknown=true --no-errors-on-unmatched
