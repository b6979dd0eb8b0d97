# The real Dockerfile builds, and its image serves. No registry of images is needed: the base is a stand-in.
source .ci/lib.sh

need buildah
need_build
use_node_24

buildah() { command buildah --root "$SCRATCH/images" --runroot "$SCRATCH/run" --storage-driver vfs "$@"; }
export BUILDAH_ISOLATION=chroot BUILDAH_FORMAT=docker

# The stand-in: Node.js 24, npm, a shell and their libraries. It has no /tmp or other place that a user could write to.
base=$SCRATCH/base
mkdir -p "$base"/{etc,root,usr/local/{bin,lib}}
# Node.js looks for the libraries that came with it in ../lib. The rest are the system's, and keep their paths.
libraries=$(ldd "$(command -v node)" /bin/sh /usr/bin/{env,find} | grep -oP '/\S+(?= \()' | sort -u)
grep -F "$SCRATCH/" <<<"$libraries" | xargs cp --dereference -t "$base/usr/local/lib"
grep -vF "$SCRATCH/" <<<"$libraries" | xargs cp --dereference --parents -t "$base"
# All of the C library, as in any real base: the build's native modules link to parts of it that Node.js does not.
dpkg --listfiles libc6 | grep -P '/lib[^/]+\.so\.\d+$' | xargs cp --dereference --parents -t "$base"
cp --dereference --parents -t "$base" /bin/sh /usr/bin/{env,find}
cp "$(command -v node)" "$base/usr/local/bin"
cp -r "$(dirname "$(readlink -f "$(command -v npm)")")/.." "$base/usr/local/lib/npm"
ln -s ../lib/npm/bin/npm-cli.js "$base/usr/local/bin/npm"
printf 'root:x:0:0::/root:/bin/sh\nnode:x:1000:1000::/:/bin/sh\n' >"$base/etc/passwd"

# The build installs offline, from this machine's npm cache, which holds the packages under its registry's name.
npm ci --prefix "$(copy_checkout "$SCRATCH/cached" && echo "$SCRATCH/cached")" --ignore-scripts --prefer-offline
container=$(buildah from scratch)
buildah copy --quiet "$container" "$base" /
buildah config --env PATH=/usr/local/bin:/usr/bin:/bin --env npm_config_offline=true \
  --env "npm_config_registry=$(npm config get registry)" "$container"
buildah commit --quiet --rm "$container" stand-in
buildah bud --pull-never --build-arg BASE=localhost/stand-in --volume "$(npm config get cache):/root/.npm" --tag totalparse .

container=$(buildah from --pull-never totalparse)
inside=(buildah --root "$SCRATCH/images" --runroot "$SCRATCH/run" --storage-driver vfs run --env "PORT=$PORT" "$container" --)
# config FIELD: a list in the image's configuration, an item a line.
config() { buildah inspect --type image --format "{{range .Docker.Config.$1}}{{println .}}{{end}}" totalparse | grep .; }
mapfile -t command < <(config Entrypoint && config Cmd)
mapfile -t health < <(config Healthcheck.Test | tail -n +2)

[[ $("${inside[@]}" node -p 'process.getuid()') == 1000 ]]
[[ $(config Env) == *HOST=::* ]]
[[ ! -e $(buildah mount "$container")/app/node_modules/typescript ]]
du -sh "$(buildah mount "$container")/app"

# To a user who can write nowhere, the root file system is as good as read-only.
writable=$("${inside[@]}" find / -xdev \( -path /dev -o -path /proc -o -path /sys -o ! -readable \) -prune -o ! -type l -writable -print)
[[ -z $writable ]] || fail "the image's user can write to: $writable"

if "${inside[@]}" "${health[@]}" 2>/dev/null; then fail "the health check passes with no service"; fi
serve "${inside[@]}" env HOST=127.0.0.1 "${command[@]}"
probe
"${inside[@]}" "${health[@]}"

# The signal goes where a container runtime would send it: to the entry point, the last in buildah's line of processes.
entry=$service
while child=$(cat /proc/"$entry"/task/*/children) && [[ -n $child ]]; do entry=${child%% *}; done
stop "$entry"
