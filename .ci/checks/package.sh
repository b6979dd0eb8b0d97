# The package works outside the checkout, installed from `npm pack` and from a git URL.
source .ci/lib.sh

need_build
project=$PWD
source=$SCRATCH/source
copy_checkout "$source"
git -C "$source" init --quiet
git -C "$source" add --all
git -C "$source" -c user.name=ci -c user.email=ci@example.invalid commit --quiet --no-verify --message "The checkout"

# Packing rebuilds dist/, so it happens in the copy.
ln -s "$project/node_modules" "$source/node_modules"
(cd "$source" && npm pack --pack-destination "$SCRATCH")

version_of() { node -p "require('$project/$1/package.json').version"; }

for spec in "$SCRATCH"/totalparse-*.tgz "git+file://$source"; do
  echo "Installing $spec"
  cd "$(mktemp -d -p "$SCRATCH")"
  echo '{ "type": "module", "private": true }' >package.json
  npm install --prefer-offline "$spec" "@types/node@$(version_of node_modules/@types/node)"
  totalparse=node_modules/.bin/totalparse

  [[ $($totalparse --version) == "$(version_of .)" ]]
  [[ $(printf 'a,b\n1,2' | $totalparse parse csv | tr -d ' \n') == '{"columns":["a","b"],"rows":[["1","2"]]}' ]]

  serve $totalparse serve
  probe
  stop

  # Without skipLibCheck, so that a declaration that names a missing file or package is an error.
  cp "$ci/consumer.ts" .
  "$project/node_modules/typescript/bin/tsc" --strict --module nodenext --target es2023 --types node consumer.ts
  node consumer.js
done
