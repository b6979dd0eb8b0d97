# The lock file matches package.json, and names no registry, so it installs from whichever one npm is set to use.
source .ci/lib.sh

if grep -n -m 5 '"resolved":' package-lock.json; then fail "package-lock.json holds download addresses"; fi
npm ci --dry-run --ignore-scripts
