# Types, of the source alone, as TypeScript 5 sees them: the build uses 7. The playground has its own project, with the
# browser's types.
source .ci/lib.sh

need_build
node_modules/typescript/bin/tsc --noEmit
node_modules/typescript/bin/tsc --noEmit --project src/playground
